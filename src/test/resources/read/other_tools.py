"""Writes one made-up storm as netCDF4, xarray, h5py, GDAL and libaec write it, for OtherToolsTest.

Usage: other_tools.py FOLDER. Each case gets a folder of files. cases.json says what they hold, with
places from pyproj, so that nothing expected comes from Echocast.
"""
import ctypes
import ctypes.util
import json
import struct
import sys
import warnings
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pyproj
import xarray as xr
from osgeo import gdal, osr

warnings.simplefilter("ignore")
gdal.UseExceptions()
OUT = Path(sys.argv[1])
ROWS, COLUMNS = 48, 70
DBZ = np.random.default_rng(1).integers(20, 121, (3, ROWS, COLUMNS)) / 2
DBZ[:, 10:30, :] = 0
DBZ[:, 30:34, :] = 20 + np.arange(COLUMNS) // 9 / 2
DBZ[:, :4, :7] = np.nan
RATE = np.where(DBZ == 0, 0, (10 ** (DBZ / 10) / 200) ** (1 / 1.6))
TIMES = np.datetime64("2020-06-25T03:18", "ns") + np.arange(3) * np.timedelta64(6, "m")
LAT, LON = 38.77 - 0.01 * np.arange(ROWS), 116.10 + 0.01 * np.arange(COLUMNS)
DEGREES = [LON[0], LAT[0], LON[-1], LAT[-1]]
MAPS = {  # each with a place that it suits
    "EPSG:3067": (25, 62), "EPSG:27700": (-2, 53), "EPSG:2056": (8, 47), "EPSG:28992": (5, 52), "EPSG:3857": (116, 39),
    "EPSG:2263": (-74, 40.7), "+proj=utm +zone=55 +south +ellps=GRS80": (147, -37),
    "+proj=lcc +lat_1=30 +lat_2=60 +lat_0=35 +lon_0=105 +R=6370000": (116, 39),
    "+proj=lcc +lat_1=46.8 +lat_0=46.8 +lon_0=2 +k_0=0.99987 +x_0=600000 +y_0=2200000 +a=6378249.2 +rf=293.466": (4, 48),
    "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040": (13, 52),
    "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +ellps=WGS84": (166, -77),
    "+proj=stere +lat_0=56 +lon_0=10.5 +ellps=WGS84": (12, 55),
    "+proj=merc +lat_ts=22.5 +lon_0=114 +ellps=WGS84": (116, 25),
    "+proj=laea +lat_0=55 +lon_0=10 +x_0=1950000 +y_0=-2100000 +ellps=WGS84": (20, 45),
    "+proj=aeqd +lat_0=35 +lon_0=-97 +R=6370997": (-98, 36),
    "+proj=aea +lat_1=-32 +lat_2=-36 +lat_0=-34 +lon_0=151 +ellps=GRS80": (150, -33),
}
cases = []


def case(name, corners=DEGREES, tolerance=0.01, nwp=None, refusal=None, **parameters):
    folder = OUT / str(len(cases))
    folder.mkdir(parents=True)
    cases.append(dict(name=name, folder=folder.name, corners=corners, tolerance=tolerance, nwp=nwp, refusal=refusal,
                      parameters=parameters))
    return folder


def on_map(crs):
    """x and y of cells 1000 units apart, and the places of the first and the last."""
    to_map = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    x, y = np.round(to_map.transform(*MAPS[crs]), -3)
    x, y = x + 1000 * np.arange(COLUMNS), y - 1000 * np.arange(ROWS)
    return x, y, [v for k in (0, -1) for v in to_map.transform(x[k], y[k], direction="INVERSE")]


def cube(values=DBZ, name="reflectivity", units="dBZ"):
    return xr.Dataset({name: (("time", "latitude", "longitude"), values, {"units": units})},
                      {"time": TIMES, "latitude": LAT, "longitude": LON})


def netcdf_cases():
    for kind in "NETCDF4", "NETCDF4_CLASSIC", "NETCDF3_64BIT":
        cube().to_netcdf(case("xarray " + kind) / "a.nc", format=kind, unlimited_dims=["time"])
    with netCDF4.Dataset(case("64-bit data") / "a.nc", "w", format="NETCDF3_64BIT_DATA") as out:
        cube().dump_to_store(xr.backends.NetCDF4DataStore(out))
    for kind in "NETCDF4", "NETCDF3_64BIT":  # too large to be parsed in memory
        cube().assign(ballast=("n", np.zeros(5_000_000, "f4"))).to_netcdf(case("20 MB of " + kind) / "a.nc", format=kind)
    packed = dict(dtype="u1", scale_factor=0.5, add_offset=-32, _FillValue=255, zlib=True, fletcher32=True, chunksizes=(2, 7, 9))
    cube().to_netcdf(case("packed, checksummed chunks") / "a.nc", encoding={"reflectivity": packed})
    wordy = {f"note{k}": "word " * 30 * k for k in range(1, 60)}
    cube().assign_attrs(wordy).assign({name: 0 for name in wordy}).to_netcdf(case("long attributes, many variables") / "a.nc")
    cube().to_netcdf(case("in a group") / "a.nc", group="radar/mosaic")
    cube().transpose("longitude", "latitude", "time").sortby("longitude", ascending=False).to_netcdf(case("time last") / "a.nc")
    cube().assign_coords(latitude=LAT.astype("f4"), longitude=LON.astype("f4")).to_netcdf(case("single precision") / "a.nc")
    cube().assign_coords(longitude=LON + 150).to_netcdf(case("0 to 360", [LON[0] - 210, LAT[0], LON[-1] - 210, LAT[-1]]) / "a.nc")
    cube().assign_coords(longitude=(LON + 63.6 + 180) % 360 - 180).to_netcdf(
        case("date line", [LON[0] + 63.6, LAT[0], LON[-1] + 63.6, LAT[-1]]) / "a.nc")
    for kind in "NETCDF4", "NETCDF3_CLASSIC":
        cube().assign_coords(time=[str(t)[:19] + "Z" for t in TIMES]).to_netcdf(case("times as text " + kind) / "a.nc", format=kind)
    cube().assign_coords(time=TIMES + np.timedelta64(8, "h")).to_netcdf(case("local time", timezone="Asia/Shanghai") / "a.nc")
    cube().drop_vars("time").to_netcdf(case("no time", time="2020-06-25T11:30+08:00", stepSeconds="360") / "a.nc")
    scalar, stated = case("scalar time"), case("time in an attribute")
    for k, time in enumerate(TIMES):
        cube().isel(time=k).to_netcdf(scalar / f"{9 - k}.nc")
        cube().isel(time=k, drop=True).assign_attrs(time_coverage_end=str(time)[:19] + "Z").to_netcdf(stated / f"{k}.nc")
    upper, lower = cube(np.where(DBZ > 30, DBZ, np.nan)), cube(np.minimum(DBZ, 30))
    xr.concat([lower, upper], xr.DataArray([1.5, 3], dims="z", name="z")).to_netcdf(case("heights") / "a.nc")
    cube(RATE, "precipitation", "mm hr-1").to_netcdf(case("rain rate") / "a.nc")
    cube(RATE / 3600, "pr", "kg m-2 s-1").to_netcdf(case("rain flux") / "a.nc")
    cube(RATE / 10, "rainfall", "mm").to_netcdf(case("accumulation of one step") / "a.nc")
    bounded = cube(RATE / 20, "precipitation_amount", "kg m-2")
    bounded["time_bnds"] = ("time", "nv"), np.stack([TIMES - np.timedelta64(3, "m"), TIMES], 1)
    bounded.time.attrs["bounds"] = "time_bnds"
    bounded.to_netcdf(case("accumulation with bounds") / "a.nc", encoding={"time": {"units": "minutes since 2020-06-25"}})
    cube(np.where(DBZ == 0, 0, 10 ** (DBZ / 10)), "Z", "mm6 m-3").to_netcdf(case("linear Z") / "a.nc")
    cube(np.nan_to_num(DBZ, nan=-9999)).to_netcdf(case("undeclared fill") / "a.nc")
    cube().assign(raw=cube(DBZ + 9).reflectivity).to_netcdf(case("two candidates", variable="reflectivity") / "a.nc")
    lons, lats = np.meshgrid(LON, LAT)
    xr.Dataset({"cref": (("time", "y", "x"), DBZ)}, {"time": TIMES, "lat": (("y", "x"), lats), "lon": (("y", "x"), lons)}
               ).to_netcdf(case("a place for every cell") / "a.nc")
    for crs in MAPS:
        x, y, corners = on_map(crs)
        mapping = pyproj.CRS(crs).to_cf()
        unit = {} if crs == "EPSG:2263" else {"units": "m"}
        if crs.startswith("+") and "k_0" not in crs:
            del mapping["crs_wkt"]
        data = xr.Dataset({"dbz": (("time", "y", "x"), DBZ, {"grid_mapping": "crs"}), "crs": ((), 0, mapping)},
                          {"time": TIMES, "x": ("x", x, unit), "y": ("y", y, unit)})
        if "k_0" not in crs:  # CF cannot hold a conic's scale factor
            data.to_netcdf(case("NetCDF " + crs, corners) / "a.nc")
        if "R=6370040" in crs:
            data.assign_coords(x=("x", x / 1e3, {"units": "km"}), y=("y", y / 1e3, {"units": "km"})).to_netcdf(case("km", corners) / "a.nc")


def hdf5_cases():
    for name, options in {"contiguous": {}, "lzf": dict(compression="lzf", chunks=(1, 2, 2)), "big-endian": dict(dtype=">f4"),
                          "growing": dict(maxshape=(None, ROWS, COLUMNS), compression="gzip", shuffle=True),
                          "growing down": dict(maxshape=(3, None, COLUMNS), chunks=(1, 16, 16)),
                          "with room to grow": dict(maxshape=(9, 99, 99), chunks=(1, 16, 16), compression="gzip"),
                          "many chunks": dict(maxshape=(None, ROWS, COLUMNS), chunks=(1, 1, 5)),
                          "growing both ways": dict(maxshape=(None, None, COLUMNS), chunks=(1, 16, 16), compression="gzip")}.items():
        for version in "earliest", "latest":
            refusal = "resizable" if version == "latest" and name in ("growing down", "with room to grow") else None
            path = case(f"h5py {name} {version}", refusal=refusal) / "a.h5"
            with h5py.File(path, "w", libver=version, userblock_size=512 * (name == "contiguous")) as out:
                out.create_dataset("dbz", data=DBZ, **options)
                out["lat"], out["lon"], out["time"] = LAT, LON, TIMES.astype("M8[s]").astype("i8")
    crs = next(name for name in MAPS if "laea" in name)
    x, y, corners = on_map(crs)
    lon, lat = pyproj.Proj(crs)(x[0] - 500, y[0] + 500, inverse=True)
    for quantity, values, gain in ("DBZH", DBZ, 0.5), ("ACRR", RATE / 12, 1e-7):
        folder = case("ODIM " + quantity, corners)
        for k in range(3):
            with h5py.File(folder / f"{k}.h5", "w") as out:
                out.attrs["Conventions"] = np.bytes_("ODIM_H5/V2_2")
                out.create_group("what").attrs.update(object="COMP", date="20200625", time=f"03{18 + 6 * k}00")
                out.create_group("where").attrs.update(projdef=crs, xscale=1e3, yscale=1e3, UL_lon=lon, UL_lat=lat)
                out.create_group("dataset1/what").attrs.update(startdate="20200625", starttime=f"03{13 + 6 * k}00",
                                                               enddate="20200625", endtime=f"03{18 + 6 * k}00")
                out["dataset1/data1/data"] = np.nan_to_num(values[k] / gain, nan=4e9).astype("u4")
                out.create_group("dataset1/data1/what").attrs.update(quantity=quantity, gain=gain, offset=0, nodata=4e9, undetect=0)


def raster(values, crs="EPSG:4326", x=LON, y=LAT, kind=gdal.GDT_Float32, no_data=-9999, scale=1):
    image = gdal.GetDriverByName("MEM").Create("", len(x), len(y), len(values), kind)
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    image.SetSpatialRef(system)
    dx, dy = (x[-1] - x[0]) / (len(x) - 1), (y[-1] - y[0]) / (len(y) - 1)
    image.SetGeoTransform([x[0] - dx / 2, dx, 0, y[0] - dy / 2, 0, dy])
    for k, band in enumerate(values):
        image.GetRasterBand(k + 1).WriteArray(np.nan_to_num(band / scale, nan=no_data))
        image.GetRasterBand(k + 1).SetNoDataValue(no_data)
        image.GetRasterBand(k + 1).SetScale(scale)
    return image


def save(image, path, driver, options):
    gdal.GetDriverByName(driver).CreateCopy(str(path), image, options=options.split())


def geotiff_cases():
    def frames(folder, options="", driver="GTiff", values=DBZ, point=False, **how):
        for k in range(3):
            image = raster(values[k:k + 1], **how)
            image.SetMetadataItem("AREA_OR_POINT", "Point" if point else "Area")
            save(image, folder / f"radar_2020062503{18 + 6 * k}.tif", driver, options)

    for options in ("", "COMPRESS=LZW", "COMPRESS=LZW PREDICTOR=3", "COMPRESS=DEFLATE PREDICTOR=3", "COMPRESS=PACKBITS",
                    "BIGTIFF=YES TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=32 COMPRESS=DEFLATE"):
        frames(case("GeoTIFF " + options), options)
    frames(case("COG"), driver="COG")
    frames(case("GeoTIFF bytes"), "COMPRESS=LZW PREDICTOR=2", kind=gdal.GDT_Byte, no_data=255, scale=0.5)
    frames(case("GeoTIFF shorts"), "COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG", kind=gdal.GDT_Int16, scale=0.1)
    frames(case("GeoTIFF of points"), point=True)
    frames(case("GeoTIFF south first"), values=DBZ[:, ::-1], y=LAT[::-1])
    frames(case("GeoTIFF rain rate", units="mm/h"), values=RATE)
    for crs in MAPS:
        x, y, corners = on_map(crs)
        frames(case("GeoTIFF " + crs, corners), crs=crs, x=x, y=y)
    frames(case("GeoTIFF zstd", refusal="COMPRESS=DEFLATE"), "COMPRESS=ZSTD")
    save(raster(DBZ), case("bands with no times", refusal="variable=max") / "radar_202006250330.tif", "GTiff", "")
    for interleave in "PIXEL", "BAND":
        image = raster(DBZ)
        for k, time in enumerate(TIMES):
            image.GetRasterBand(k + 1).SetDescription(str(time)[:19] + "Z")
        save(image, case("bands by " + interleave) / "a.tif", "GTiff", f"COMPRESS=LZW PREDICTOR=2 INTERLEAVE={interleave}")
    source = cube()
    source.latitude.attrs["units"], source.longitude.attrs["units"] = "degrees_north", "degrees_east"
    source.to_netcdf(OUT / "source.nc", encoding={"time": {"dtype": "f8"}})
    gdal.Translate(str(case("NetCDF to GeoTIFF") / "a.tif"), str(OUT / "source.nc"), outputSRS="EPSG:4326")
    gdal.Translate(str(case("NetCDF through GDAL") / "a.nc"), str(OUT / "source.nc"), format="netCDF")
    x, y, corners = on_map("EPSG:3067")
    folder = case("GDAL's own NetCDF", corners, variable="Band1")
    for k in range(3):
        save(raster(DBZ[k:k + 1], "EPSG:3067", x, y), folder / f"2020-06-25T03-{18 + 6 * k}.nc", "netCDF", "")


def grib(image, path, minute, parameter, level, options):
    template = f"{parameter[0]} {parameter[1]} 0 0 0 0 0 0 0 {level[0]} 0 {level[1]} 255 0 0"
    gdal.GetDriverByName("GRIB").CreateCopy(str(path), image, options=[
        "DISCIPLINE=0", f"IDS=CENTER=7 REF_TIME=2020-06-25T03:{minute}:00Z", "PDS_PDTN=0", "DECIMAL_SCALE_FACTOR=1",
        "PDS_TEMPLATE_ASSEMBLED_VALUES=" + template, *options.split()])


def repack(path, values, rice):
    """Rewrites a south-first message with a bitmap, and simple or CCSDS packing."""
    message, at = path.read_bytes(), 16
    while message[at + 4] != 5:
        at += int.from_bytes(message[at:at + 4], "big")
    cells = values[::-1].ravel()
    data = (cells[~np.isnan(cells)] * 10).astype(">u2").tobytes()
    packing = struct.pack(">IHfHHBB", len(data) // 2, 42 * rice, 0, 0, 1, 16, 0)
    if rice:
        class Stream(ctypes.Structure):
            _fields_ = [("source", ctypes.c_char_p), ("left", ctypes.c_size_t), ("read", ctypes.c_size_t),
                        ("target", ctypes.c_void_p), ("room", ctypes.c_size_t), ("written", ctypes.c_size_t),
                        *[(name, ctypes.c_uint) for name in ("bits", "block", "interval", "flags")], ("state", ctypes.c_void_p)]
        target = ctypes.create_string_buffer(2 * len(data))
        stream = Stream(data, len(data), 0, ctypes.addressof(target), len(target), 0, 16, 16, 24, 14)
        assert ctypes.CDLL(ctypes.util.find_library("aec")).aec_buffer_encode(ctypes.byref(stream)) == 0
        data, packing = target.raw[:stream.written], packing + struct.pack(">BBH", 14, 16, 24)
    sections = {5: packing, 6: b"\0" + np.packbits(~np.isnan(cells)).tobytes(), 7: data}
    body = message[16:at] + b"".join(struct.pack(">IB", len(s) + 5, n) + s for n, s in sections.items()) + b"7777"
    path.write_bytes(message[:8] + struct.pack(">Q", len(body) + 16) + body)


def grib_cases():
    def frames(folder, options, rice=None, **how):
        for k in range(3):
            image = raster(DBZ[k:k + 1], **how)
            if "COMPLEX" not in options:  # GDAL marks missing values in no other packing, so they stay a bare code
                image.GetRasterBand(1).DeleteNoDataValue()
            grib(image, folder / f"{k}.grib2", 18 + 6 * k, (16, 5), (10, 0), "DATA_ENCODING=" + options)
            if rice is not None:
                repack(folder / f"{k}.grib2", DBZ[k], rice)

    for options in ("SIMPLE_PACKING", "COMPLEX_PACKING", "COMPLEX_PACKING SPATIAL_DIFFERENCING_ORDER=1", "IEEE_FLOATING_POINT",
                    "COMPLEX_PACKING SPATIAL_DIFFERENCING_ORDER=2", "PNG", "JPEG2000"):
        frames(case("GRIB2 " + options, tolerance=0.06), options, no_data=-999)
    frames(case("GRIB2 with a bitmap"), "SIMPLE_PACKING", rice=False)
    frames(case("GRIB2 CCSDS"), "SIMPLE_PACKING", rice=True)
    for crs in MAPS:
        if any(part in crs for part in ("R=6370000", "lat_ts=60", "lat_ts=-71")):
            x, y, corners = on_map(crs)
            frames(case("GRIB2 " + crs, corners, 0.06), "COMPLEX_PACKING", crs=crs, x=x, y=y)


def nwp_cases():
    """Wherever the right level is read, the wind is 10 m/s east and 5 south, and the humidity 60%."""
    def write(name, data, expected=(10, -5, 60), **parameters):
        folder = case("NWP " + name, nwp=expected, tolerance=0.15, **parameters)
        cube().to_netcdf(folder / "a.nc")
        for k, part in enumerate(data if isinstance(data, list) else [data]):
            part.to_netcdf(folder / f"nwp{k}.nc")

    def fields(coordinates, dims, **variables):
        shape = [len(coordinates[d][1] if isinstance(coordinates[d], tuple) else coordinates[d]) for d in dims]
        return xr.Dataset({name: (dims, np.broadcast_to(values, shape), attributes) for name, (values, attributes) in variables.items()},
                          coordinates)

    def column(*values):
        return np.reshape(values, (-1, 1, 1)).astype(float)

    speed, cent = {"units": "m s**-1"}, {"units": "%"}
    flat = {"time": TIMES, "lat": np.arange(36, 41.0), "lon": np.arange(114, 120.0)}
    plain = fields(flat, ("time", "lat", "lon"), u=(10.0, speed), v=(-5.0, speed), rh=(60.0, cent))
    write("one level", plain)
    write("one file a variable", [plain[[name]] for name in plain])
    write("knots and a fraction", fields(flat, ("time", "lat", "lon"), U=(19.438, {"units": "knots"}), V=(-9.719, {"units": "kt"}),
                                         RH=(0.6, {"units": "1"})))
    write("named", plain.rename(u="a", v="b", rh="c"), uVariable="a", vVariable="b", rhVariable="c")
    write("levels in names", plain.rename(u="u850", v="v850", rh="rh2").assign(u10=plain.u / 3, v10=plain.v / 3))
    dims = "time", "level", "lat", "lon"
    heights = fields(flat | {"level": ("level", [100, 200, 1000, 1500], {"units": "m"})}, dims,
                     u=(column(0, 0, 3, 13), speed), v=(column(0, 0, -12, -2), speed), rh=(column(50, 70, 0, 0), cent))
    write("between heights", heights)
    write("chosen heights", heights, (3, -12, 70), windLevels="1000m,1500m", humidityLevels="200m")
    pressures = fields(flat | {"level": ("level", [700, 850, 1000], {"units": "millibars"})}, dims, u=(column(30, 10, 2), speed),
                       v=(column(9, -5, 1), speed), t=(293.15, {"units": "K"}), q=(0.008767, {"units": "kg kg**-1"}))
    write("specific humidity on pressure levels", pressures.rename(time="valid_time"))
    run = TIMES[0] - np.timedelta64(2, "h")
    write("run and step", plain.rename(time="step").assign_coords(step=TIMES - run, time=run, valid_time=("step", TIMES)))
    rotated = "+proj=ob_tran +o_proj=longlat +o_lat_p=50 +o_lon_p=0 +lon_0=100 +R=6371229"
    for name, crs, step in ("Lambert", next(name for name in MAPS if "R=6370000" in name), 2e4), ("rotated pole", rotated, 0.2):
        to_map = pyproj.Transformer.from_crs(pyproj.CRS("+proj=longlat +R=6371229"), crs, always_xy=True)
        x, y = to_map.transform(116.45, 38.53)
        north = np.subtract(to_map.transform(116.45, 38.531), (x, y)) * (np.cos(np.radians(y)) if step < 1 else 1, 1)
        sin, cos = north / np.hypot(*north)
        axes = {"time": TIMES, "y": y + step * np.arange(-6, 7), "x": x + step * np.arange(-7, 8)}
        data = fields(axes, ("time", "y", "x"), u=(10 * cos - 5 * sin, speed | {"standard_name": "x_wind"}),
                      v=(-10 * sin - 5 * cos, speed | {"standard_name": "y_wind"}), rh=(60.0, cent))
        write(name, data.assign(crs=((), 0, pyproj.CRS(crs).to_cf())))
        lons, lats = to_map.transform(*np.meshgrid(axes["x"], axes["y"]), direction="INVERSE")
        data = fields(axes, ("time", "y", "x"), u=(10 + 5 * (lons - 116.45), speed), v=(-5 + 5 * (lats - 38.53), speed), rh=(60.0, cent))
        write(name + " by places alone", data.drop_vars(["x", "y"]).assign_coords(lon=(("y", "x"), lons), lat=(("y", "x"), lats)))
    uneven = flat | {"lat": np.array([30, 37, 38, 38.5, 39, 41])}
    write("uneven latitudes", fields(uneven, ("time", "lat", "lon"), u=(10.0, speed), rh=(60.0, cent),
                                     v=(-5 + uneven["lat"][:, None] - 38.53, speed)))
    folder = case("NWP GRIB2, one file a field", nwp=(10, -5, 60), tolerance=0.15)
    cube().to_netcdf(folder / "a.nc")
    for k, (parameter, level, value) in enumerate([((2, 2), (100, 85000), 10), ((2, 3), (100, 85000), -5), ((2, 2), (103, 10), 1),
                                                   ((1, 1), (103, 2), 60), ((1, 1), (100, 85000), 20)]):
        image = raster(np.full((1, 5, 6), float(value)), x=flat["lon"], y=flat["lat"][::-1])
        image.GetRasterBand(1).DeleteNoDataValue()
        grib(image, folder / f"nwp{k}.grib2", 30, parameter, level, "DATA_ENCODING=SIMPLE_PACKING")


for write_cases in netcdf_cases, hdf5_cases, geotiff_cases, grib_cases, nwp_cases:
    write_cases()
frames = [[None if np.isnan(value) else value for value in frame.ravel()] for frame in DBZ]
(OUT / "cases.json").write_text(json.dumps({"frames": frames, "cases": cases}))
