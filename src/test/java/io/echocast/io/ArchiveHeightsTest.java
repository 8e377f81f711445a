package io.echocast.io;

import static io.echocast.datasets.SplitPart.ALL;
import static org.assertj.core.api.Assertions.assertThat;

import io.echocast.datasets.Datasets;
import io.echocast.training.samples.Archive;
import io.echocast.web.ServiceTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;

class ArchiveHeightsTest extends ServiceTest {
  @Autowired Datasets datasets;
  @TempDir Path folder;

  @Test
  void anArchiveWithAFileForEachHeightHoldsTheirColumnMaximum() throws Exception {
    byte[] low = height(1000, new float[][] {{30, 0, 10}, {0, 0, 45}});
    byte[] high = height(3000, new float[][] {{20, 25, 10}, {0, 5, 50}});

    postFiles(
            admin("/admin/datasets?name=heights"),
            new Part("radar", "low.nc.gz", TestFiles.compressed(GZIPOutputStream::new, low)),
            new Part("radar", "high.nc", high))
        .expect(201);

    Archive archive = datasets.open("heights", ALL);
    assertThat(archive.events()).hasSize(1);
    assertThat(archive.radar(archive.events().get(0), 11).values())
        .containsExactly(30, 25, 10, 0, 5, 50);
  }

  private byte[] height(double metres, float[][] dbz) throws Exception {
    float[][][][] frames = new float[12][][][];
    Arrays.fill(frames, new float[][][] {dbz});
    double[] minutes = IntStream.range(0, 12).mapToDouble(frame -> 6 * frame).toArray();
    return Files.readAllBytes(
        new TestContainers.Netcdf(folder.resolve(metres + ".nc"))
            .with("time", "time", minutes, "units", "minutes since 2020-06-25 00:00:00 UTC")
            .with("height", "height", new double[] {metres}, "units", "m", "positive", "up")
            .onMap()
            .with("reflectivity", "time height lat lon", frames, "units", "dBZ")
            .write()
            .path());
  }
}
