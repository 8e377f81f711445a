package io.echocast.io.netcdf;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the attributes of an HDF5 object. More than eight are stored in a fractal heap. jHDF 0.13
 * misreads such a heap if it holds a long text, as the grid mappings of pyproj and GDAL do. So this
 * class reads the heap itself, following section III.G of the HDF5 specification.
 */
final class Hdf5Attributes {
  private final HdfBackingStorage file;
  private final int width;
  private final long firstBlockSize;
  private final int offsetBytes;
  private final long root;
  private final int rows;

  private Hdf5Attributes(HdfBackingStorage file, long heap) {
    this.file = file;
    int length = file.getSizeOfLengths();
    int address = file.getSizeOfOffsets();
    ByteBuffer table =
        file.readBufferFromAddress(
            heap + 14 + 10L * length + 2L * address, 8 + 2 * length + address);
    width = Utils.readBytesAsUnsignedInt(table, 2);
    firstBlockSize = Utils.readBytesAsUnsignedLong(table, length);
    table.position(table.position() + length);
    offsetBytes = (Utils.readBytesAsUnsignedInt(table, 2) + 7) / 8;
    table.position(table.position() + 2);
    root = Utils.readBytesAsUnsignedLong(table, address);
    rows = Utils.readBytesAsUnsignedInt(table, 2);
  }

  /**
   * A node's attributes, except those over 4 kB, which HDF5 stores elsewhere and no reader needs.
   */
  static List<Attribute> of(HdfBackingStorage file, Node node) {
    ObjectHeader header = ObjectHeader.readObjectHeader(file, node.getAddress());
    List<AttributeMessage> messages =
        new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage dense : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (dense.getFractalHeapAddress() == Constants.UNDEFINED_ADDRESS) {
        continue;
      }
      Hdf5Attributes heap = new Hdf5Attributes(file, dense.getFractalHeapAddress());
      BTreeV2<AttributeNameForIndexedAttributesRecord> names =
          new BTreeV2<>(file, dense.getAttributeNameBTreeAddress());
      for (AttributeNameForIndexedAttributesRecord record : names.getRecords()) {
        ByteBuffer id = record.getHeapId().order(ByteOrder.LITTLE_ENDIAN);
        boolean managed = id.get() == 0;
        if (managed) {
          messages.add(new AttributeMessage(heap.object(id), file, record.getFlags()));
        }
      }
    }
    return messages.stream()
        .<Attribute>map(message -> new AttributeImpl(file, node, message))
        .toList();
  }

  private ByteBuffer object(ByteBuffer id) {
    long offset = Utils.readBytesAsUnsignedLong(id, offsetBytes);
    int length = Utils.readBytesAsUnsignedInt(id, 2);
    if (rows == 0) {
      return file.readBufferFromAddress(root + offset, length);
    }
    // The first two rows have blocks of the first size, and each further row doubles it.
    int row = Long.SIZE - Long.numberOfLeadingZeros(offset / (width * firstBlockSize));
    long blockSize = firstBlockSize << Math.max(0, row - 1);
    long inRow = row == 0 ? offset : offset - width * blockSize;
    int address = file.getSizeOfOffsets();
    long entry =
        root + 5 + address + offsetBytes + ((long) row * width + inRow / blockSize) * address;
    long block = Utils.readBytesAsUnsignedLong(file.readBufferFromAddress(entry, address), address);
    return file.readBufferFromAddress(block + inRow % blockSize, length);
  }
}
