"""Opens each NAME.nc and NAME.tif of a folder as users do, and prints what was found as JSON.

NAME.crs holds the CRS that was written and the x and y of the one cell with echo. PROJ says where
on the globe that is, and each reader is asked where it finds the echo.
"""
import json
import sys
import warnings
from pathlib import Path

import numpy as np
import pyproj
import xarray
from osgeo import gdal

gdal.UseExceptions()
warnings.simplefilter("ignore")


def lon_lat(crs, x, y):
    return pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(x, y)


def found(values, place, truth, **more):
    row, column = np.unravel_index(np.nanargmax(values), values.shape)
    metres = pyproj.Geod(ellps="WGS84").inv(*place(row, column), *truth)[2]
    north_row = [None if np.isnan(value) else float(value) for value in values[0]]
    return {"metresOff": metres, "peak": float(values[row, column]), "northRow": north_row, **more}


def by_gdal(name, truth):
    data = gdal.Open(name)
    band = data.GetRasterBand(2)
    values = np.frombuffer(band.ReadRaster(), "f4").reshape(data.RasterYSize, data.RasterXSize)

    def place(row, column):
        x, y = gdal.ApplyGeoTransform(data.GetGeoTransform(), column + 0.5, row + 0.5)
        return lon_lat(data.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]), x, y)

    return found(values, place, truth, bands=data.RasterCount, description=band.GetDescription(),
                 noData=str(band.GetNoDataValue()), type=gdal.GetDataTypeName(band.DataType),
                 compression=data.GetMetadata("IMAGE_STRUCTURE").get("COMPRESSION"),
                 warnings=data.GetMetadata().get("warnings"))


def by_xarray(path, truth, leave_out=()):
    data = xarray.open_dataset(path)
    cube = data.reflectivity
    mapping = {k: v for k, v in data[cube.grid_mapping].attrs.items() if k not in leave_out}
    if leave_out and "grid_mapping_name" not in mapping:
        return None
    crs = pyproj.CRS.from_cf(mapping)
    return found(cube.values[1], lambda row, column: lon_lat(crs, data.x.values[column], data.y.values[row]),
                 truth, dims=cube.dims, times=[str(time)[:19] for time in cube.time.values],
                 reference=str(cube.forecast_reference_time.values)[:19],
                 inflow=np.argwhere(data.inflow.values).tolist(), warnings=data.attrs["warnings"])


results = {}
for case in Path(sys.argv[1]).glob("*.crs"):
    crs, x, y = case.read_text().splitlines()
    truth = lon_lat(crs, float(x), float(y))
    netcdf = case.with_suffix(".nc")
    results[crs] = {"geotiff": by_gdal(str(case.with_suffix(".tif")), truth),
                    "gdalNetcdf": by_gdal(f"NETCDF:{netcdf}:reflectivity", truth),
                    "xarray": by_xarray(netcdf, truth),
                    "cfAlone": by_xarray(netcdf, truth, leave_out=["crs_wkt"])}
json.dump(results, sys.stdout)
