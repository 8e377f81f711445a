# The parts of /v3/api-docs that cannot be read off the controllers. ApiDocument merges them in.
openapi: 3.1.0
info:
  title: Echocast
  version: "1"
  description: >-
    Radar nowcasting: ten mosaic frames in, the next twenty out. Times are ISO 8601 in UTC. Grids run
    from the north row and the west column. No echo is 0 and no data is null. Every refusal is an RFC 9457 problem.
  license:
    name: Apache-2.0
    identifier: Apache-2.0
servers:
  - url: ..
tags:
  - {name: Nowcast, description: One request in and one forecast out. Nothing is stored}
  - {name: Feeds, description: "Live radar. The examples use the feed demo, which its first frames make"}
  - {name: Data sets, description: Archives to train and verify on}
  - {name: Training, description: "Its examples use the data set demo, and make the model demo"}
  - {name: Verification, description: Scores of methods and models on a data set}
  - {name: Models, description: "What is stored, and which model each method runs"}
components:
  securitySchemes:
    adminToken:
      type: http
      scheme: bearer
      description: The setting echocast.admin-token
  # Added to each operation that takes radar files.
  parameters:
    variable:
      name: variable
      in: query
      description: "The radar variable, if a file has several or does not say"
      schema: {type: string}
    units:
      name: units
      in: query
      description: "dBZ, mm/h or mm, for a file that does not say"
      schema: {type: string}
    timezone:
      name: timezone
      in: query
      description: "The zone of times that come without one, such as Asia/Shanghai. Else they are UTC, with a warning"
      schema: {type: string}
    time:
      name: time
      in: query
      description: "For frames with no time of their own, sent oldest first: the time of the last"
      schema: {type: string}
    stepSeconds:
      name: stepSeconds
      in: query
      description: "The radar's cadence, from 120 to 900, if the frames do not show it"
      schema: {type: string}
    crs:
      name: crs
      in: query
      description: "An EPSG code or PROJ string, for a file that does not say"
      schema: {type: string}
    missing:
      name: missing
      in: query
      description: "Whether a file's fill value means no-data (the default) or no-echo"
      schema: {type: string}
    mocNoCoverage:
      name: mocNoCoverage
      in: query
      description: "The codes of a MOC mosaic that mean no coverage, or none"
      schema: {type: string}
    qc:
      name: qc
      in: query
      description: "Noise filters to run on each frame; see docs/formats.md"
      schema: {type: string}
    uVariable:
      name: uVariable
      in: query
      description: "The NWP variable with the wind to the east"
      schema: {type: string}
    vVariable:
      name: vVariable
      in: query
      description: "The NWP variable with the wind to the north"
      schema: {type: string}
    rhVariable:
      name: rhVariable
      in: query
      description: "The NWP variable with the humidity"
      schema: {type: string}
    windLevels:
      name: windLevels
      in: query
      description: "The levels to take the wind from; see docs/formats.md"
      schema: {type: string}
    humidityLevels:
      name: humidityLevels
      in: query
      description: "The levels to take the humidity from"
      schema: {type: string}
    bbox:
      name: bbox
      in: query
      description: "west,south,east,north in degrees. Only this part, and what can move into it, is read"
      schema: {type: string}
    zr:
      name: zr
      in: query
      description: "a,b of Z = a R^b, for files that hold rain"
      schema: {type: string}
  # Swagger UI starts on a body's first media type, and fills a list of files that has no default with the word "string".
  requestBodies:
    Radar:
      required: true
      description: The ten latest frames are used. GET /sample gives a full JSON body.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/RadarJson"}
          examples:
            two frames:
              summary: A shower that moves east. Two frames are enough for extrapolation
              value:
                grid: {crs: "EPSG:4326", x0: 116.1, y0: 38.77, dx: 0.01, dy: 0.01}
                radar:
                  - time: "2020-06-25T02:30:00Z"
                    values: [[0, 20, 0, 0, null], [20, 35.5, 20, 0, 0], [0, 20, 0, 0, 0]]
                  - time: "2020-06-25T02:36:00Z"
                    values: [[0, 0, 20, 0, null], [0, 20, 35.5, 20, 0], [0, 0, 20, 0, 0]]
        multipart/form-data:
          schema:
            type: object
            required: [radar]
            properties:
              radar:
                type: array
                description: Radar files, in any order
                items: {type: string, format: binary}
                default: []
              nwp:
                type: array
                description: Files with the wind and humidity of a weather model
                items: {type: string, format: binary}
                default: []
    Archive:
      content:
        application/json:
          schema: {$ref: "#/components/schemas/DatasetOrder"}
          examples:
            a folder on the server:
              description: First run `java -jar echocast.jar simulate --events 5 ROOT/demo`, where ROOT is in echocast.datasets.roots.
              value: {name: demo, folder: demo, description: Simulated storms}
        multipart/form-data:
          schema:
            allOf:
              - type: object
                properties:
                  radar:
                    type: array
                    description: Radar files, or archives, which may hold NWP files too
                    items: {type: string, format: binary}
                    default: []
                  nwp:
                    type: array
                    description: NWP files, or archives of them
                    items: {type: string, format: binary}
                    default: []
              - $ref: "#/components/schemas/DatasetOrder"
    RadarAndAreas:
      required: true
      content:
        multipart/form-data:
          schema:
            type: object
            required: [radar, areas]
            properties:
              radar:
                type: array
                items: {type: string, format: binary}
                default: []
              nwp:
                type: array
                items: {type: string, format: binary}
                default: []
              areas:
                type: object
                description: GeoJSON polygons, as a file or as text
                example:
                  type: Polygon
                  coordinates: [[[116.5, 38.1], [116.9, 38.1], [116.9, 38.4], [116.5, 38.4], [116.5, 38.1]]]
  responses:
    Nowcast:
      description: The product at each lead, on the input's grid
      headers:
        Nowcast-Method:
          description: The method that really ran
          schema: {type: string}
        Nowcast-Model:
          description: Its model, if it has one
          schema: {type: string}
        Nowcast-Model-Simulated:
          description: Whether that model was trained on simulated storms
          schema: {type: boolean}
        Nowcast-Warning:
          description: One header for each thing that the caller should know
          schema: {type: string}
        Nowcast-Age:
          description: "Only from a feed: the age of its radar, in seconds"
          schema: {type: integer}
        Nowcast-Stale:
          description: Only from a feed
          schema: {type: boolean}
        ETag:
          description: Only from a feed
          schema: {type: string}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/NowcastJson"}
          examples:
            one lead:
              value:
                method: extrapolation
                model: null
                modelSimulated: false
                referenceTime: "2020-06-25T02:36:00Z"
                stepSeconds: 360
                product: reflectivity
                units: dBZ
                settings: {inflow: keep}
                grid: {crs: "EPSG:4326", x0: 116.1, y0: 38.77, dx: 0.01, dy: 0.01, rows: 2, columns: 3}
                warnings: []
                nwp: {u: not supplied, v: not supplied, rh: not supplied}
                forecasts:
                  - leadMinutes: 6
                    validTime: "2020-06-25T02:42:00Z"
                    values: [[0, 20, null], [0, 35.5, 20]]
                    inflow: [[1, 0, 0], [1, 0, 0]]
        application/x-netcdf:
          schema: {type: string, format: binary, description: "CF-1.8, with the product and inflow by time, y and x"}
        image/tiff:
          schema: {type: string, format: binary, description: GeoTIFF with one float32 band a lead}
        image/png:
          schema: {type: string, format: binary, description: "A pixel a cell, animated if there are several leads"}
  schemas:
    Problem:
      type: object
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: "The cause, and what to do"}
        instance: {type: string}
    DatasetOrder:
      type: object
      properties:
        name: {type: string, example: demo}
        folder: {type: string, default: "", description: A folder under echocast.datasets.roots}
        nwpFolder: {type: string, default: "", description: Such a folder with NWP files alone}
        split: {type: string, enum: [auto, events, days], default: auto}
        validationShare: {type: number, default: 0.2}
        testShare: {type: number, default: 0}
        seed: {type: integer, default: 1}
        description: {type: string, default: "", description: "Its source and credit, which models carry"}
        simulated: {type: boolean, default: false}
    GridJson:
      type: object
      required: [crs, x0, y0, dx, dy]
      properties:
        crs: {type: string, description: An EPSG code or a PROJ string}
        x0: {type: number, description: x of the centre of the north-west cell}
        y0: {type: number, description: y of that centre}
        dx: {type: number}
        dy: {type: number}
        rows: {type: integer}
        columns: {type: integer}
    Rows:
      type: array
      description: Rows from north to south. null is no data
      items:
        type: array
        items: {type: [number, "null"]}
    RadarJson:
      type: object
      required: [grid, radar]
      properties:
        grid: {$ref: "#/components/schemas/GridJson"}
        radar:
          type: array
          items:
            type: object
            required: [time, values]
            properties:
              time: {type: string, format: date-time}
              values: {$ref: "#/components/schemas/Rows"}
        nwp:
          type: object
          description: Wind to the east and north in m/s, and relative humidity in per cent
          properties:
            grid: {$ref: "#/components/schemas/GridJson"}
            fields:
              type: array
              items:
                type: object
                required: [time]
                properties:
                  time: {type: string, format: date-time}
                  u: {$ref: "#/components/schemas/Rows"}
                  v: {$ref: "#/components/schemas/Rows"}
                  rh: {$ref: "#/components/schemas/Rows"}
    NowcastJson:
      type: object
      properties:
        method: {type: string}
        model: {type: [string, "null"]}
        modelSimulated: {type: boolean}
        referenceTime: {type: string, format: date-time, description: The time of the latest frame}
        stepSeconds: {type: integer}
        feed: {type: string, description: Only from a feed}
        ageSeconds: {type: integer, description: "Only from a feed: the age of its radar"}
        stale: {type: boolean, description: Only from a feed}
        product: {type: string}
        units: {type: string}
        settings:
          type: object
          description: The parameters that the product was made with
          additionalProperties: {type: string}
        grid: {$ref: "#/components/schemas/GridJson"}
        warnings:
          type: array
          items: {type: string}
        nwp:
          type: object
          description: How each variable was used, or why it was not
          properties:
            u: {type: string}
            v: {type: string}
            rh: {type: string}
        forecasts:
          type: array
          items:
            type: object
            properties:
              leadMinutes: {type: number}
              validTime: {type: string, format: date-time}
              values: {$ref: "#/components/schemas/Rows"}
              inflow:
                type: array
                description: 1 where the air comes from outside the coverage, so that the value is a guess
                items:
                  type: array
                  items: {type: integer}
