# The examples and refusals of each route. ApiDocument lays them over what the controllers declare.
# A path's parameters hold for the paths below it too. A refusal written as {} has its usual meaning, from the end of
# this file, and ApiRefusals adds those that follow from a route's shape.
openapi: 3.1.0
paths:
  /nowcast:
    post:
      responses:
        "404": {description: There is no such model}
        "408": {}
        "409": {description: The model's files are damaged}
        "413": {}
        "415": {}
        "503": {}
        "504": {}
        "507": {}
    get:
      parameters:
        - {name: feed, in: query, description: The feed's name, example: demo}
        - {name: If-None-Match, in: header, description: The ETag of an earlier reply, schema: {type: string}}
      responses:
        "304": {description: The nowcast is still the one with that ETag}
        "404": {description: There is no such feed}
        "409": {description: The feed has no nowcast yet}
        "413": {}
        "504": {}
  /nowcast/point:
    post:
      responses:
        "404": {description: There is no such model}
        "408": {}
        "409": {description: The model's files are damaged}
        "413": {}
        "415": {}
        "503": {}
        "504": {}
        "507": {}
  /nowcast/areas:
    post:
      description: To try it, save the reply of GET /sample, and send that file as radar.
      responses:
        "404": {description: There is no such model}
        "408": {}
        "409": {description: The model's files are damaged}
        "413": {}
        "503": {}
        "504": {}
        "507": {}
  /inspect:
    post:
      parameters:
        - {name: lat, in: query, example: 38.76}
        - {name: lon, in: query, example: 116.13}
      responses: {"408": {}, "413": {}, "415": {}, "503": {}, "504": {}, "507": {}}

  /feeds/{name}:
    parameters:
      - {name: name, in: path, description: The feed's name, example: demo}
  /feeds/{name}/frames:
    post:
      responses:
        "408": {}
        "409": {description: "The frames are on another grid than the feed's, or no new feed of this name can be made"}
        "413": {}
        "415": {}
        "504": {}
  /feeds/{name}/areas:
    put:
      requestBody:
        content:
          application/geo+json:
            schema: {type: object}
            examples:
              one catchment: {$ref: "#/components/examples/Catchments"}
      responses:
        "409": {description: No new feed of this name can be made}
        "413": {}
  /feeds/{name}/point:
    get:
      parameters:
        - {name: lat, in: query, description: Degrees north, example: 38.76}
        - {name: lon, in: query, description: Degrees east, example: 116.13}
        - {name: zr, in: query, description: "a,b of Z = a R^b"}
        - {name: hailCap, in: query, description: Stronger echo counts as this many dBZ}
      responses:
        "409": {description: The feed has no nowcast yet}
  /feeds/{name}/cells:
    get:
      responses:
        "409": {description: The feed has no nowcast yet}
  /feeds/{name}/events:
    get:
      description: The stream does not end, so follow it with curl -N.
      parameters:
        - name: Last-Event-ID
          in: header
          description: The id of the last event that a broken stream gave
          schema: {type: string}
      responses:
        "200":
          description: Events whose data is JSON. The first is status, with the reply of /alerts
          content:
            text/event-stream:
              schema: {type: string}
        "503": {description: "The feed has too many listeners, or the database is away"}

  /admin/datasets:
    post:
      responses:
        "408": {}
        "409": {description: There is already a data set of that name}
        "413": {}
  /admin/datasets/{name}:
    parameters:
      - {name: name, in: path, description: The data set's name, example: demo}
    delete:
      responses:
        "409": {description: A job is using the data set}

  /admin/training-jobs:
    post:
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TrainingRequest"}
            examples:
              a trial:
                description: A toy network, trained for seconds.
                value:
                  name: demo
                  dataset: demo
                  hyperparameters: {widths: [2, 2, 2], batch: 2, crop: 32, sharedSteps: 2, adversarialSteps: 0, leadSteps: 0}
              tuning the default model:
                description: A real training, of hours on a CPU.
                value: {name: demo-tuned, dataset: demo, tuneFrom: mr-dcgan-radar}
      responses:
        "202":
          description: The job, which is queued
          headers:
            Location: {description: Where to follow it, schema: {type: string}}
        "404": {description: "There is no such data set, or no such model to tune from"}
        "409": {description: "A model of that name exists or is being trained, or the one to tune from is damaged"}
        "415": {}
  /admin/training-jobs/{id}:
    parameters:
      - {name: id, in: path, description: The id in the reply that started the job}
    delete:
      responses:
        "409": {description: The job has not ended}
  /admin/training-jobs/{id}/cancel:
    post:
      responses:
        "409": {description: The job has already succeeded or failed}
  /admin/training-jobs/{id}/resume:
    post:
      responses:
        "409": {description: "The job is neither cancelled nor failed, or a worker is still stopping it"}

  /admin/verifications:
    post:
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/VerificationRequest"}
            examples:
              a model beside extrapolation:
                value: {dataset: demo, models: [demo], methods: [extrapolation], thresholds: [20 dBZ, 5 mm/h]}
      responses:
        "202":
          description: The job, which is queued
          headers:
            Location: {description: Where to follow it, schema: {type: string}}
        "404": {description: There is no such data set or model}
        "409": {description: A model's files are damaged}
        "415": {}
  /admin/verifications/{id}:
    parameters:
      - {name: id, in: path, description: The id in the reply that started the verification}
    delete:
      responses:
        "409": {description: The verification has not ended}
  /admin/verifications/{id}/cancel:
    post:
      responses:
        "409": {description: The verification has already succeeded or failed}
  /admin/verifications/{id}/report:
    get:
      responses:
        "200":
          content:
            application/json: {schema: {$ref: "#/components/schemas/Report"}}
            text/csv: {schema: {type: string}}
            text/html: {schema: {type: string}}
        "409": {description: "The verification has not succeeded, or its report cannot be read"}
  /admin/verification:
    get:
      responses:
        "200":
          content:
            application/json: {schema: {$ref: "#/components/schemas/Report"}}
            text/csv: {schema: {type: string}}
            text/html: {schema: {type: string}}
        "404": {description: No verification has succeeded yet}
        "409": {description: The report cannot be read}

  /admin/models:
    post:
      description: To try it, send the zip that an export gave.
      parameters:
        - {name: name, in: query, example: demo-copy}
      requestBody:
        content:
          application/zip:
            schema: {type: string, format: binary}
      responses:
        "409": {description: There is already a model of that name}
        "413": {}
        "415": {}
  /admin/models/{name}:
    parameters:
      - {name: name, in: path, description: The model's name, example: demo}
    delete:
      responses:
        "409": {description: "The model is active, or comes with the jar"}
  /admin/models/{name}/export:
    get:
      responses:
        "200":
          description: Its model.json and weights
          content:
            application/zip:
              schema: {type: string, format: binary}
        "409": {description: The model's files are damaged}
  /admin/models/{name}/promote:
    post:
      parameters:
        - name: force
          in: query
          examples:
            only if it beats extrapolation: {value: false}
            whatever its scores: {value: true}
      responses:
        "409": {description: "The model is unverified, scores below extrapolation, or cannot run"}
  /admin/models/rollback:
    post:
      responses:
        "409": {description: There is no earlier model to go back to}

components:
  examples:
    Catchments:
      value:
        type: FeatureCollection
        features:
          - type: Feature
            properties: {name: Upper valley, thresholds: {maxMmPerHour: [2, 50]}}
            geometry:
              type: Polygon
              coordinates: [[[116.11, 38.75], [116.14, 38.75], [116.14, 38.77], [116.11, 38.77], [116.11, 38.75]]]
  responses:
    "400": {description: "A file, the body or a parameter cannot be used"}
    "401":
      description: The admin token is missing or wrong
      headers:
        WWW-Authenticate: {schema: {type: string, const: Bearer}}
    "404": {description: There is nothing of that name}
    "406": {description: The Accept header allows no format that the reply comes in}
    "408": {description: The upload was too slow}
    "409": {description: The request is at odds with what is stored}
    "413": {description: "The input is past a limit, or could never fit in memory"}
    "415": {description: The body's Content-Type is not one that the route takes}
    "500": {description: "The service failed, and its log has the cause"}
    "503":
      description: The service is full or stopping, or its database is away. Try again later
      headers:
        Retry-After: {description: The seconds to wait, schema: {type: integer}}
    "504": {description: The time ran out while the nowcast was being made}
    "507":
      description: A disk is full, and nothing was stored
      headers:
        Retry-After: {description: The seconds to wait, schema: {type: integer}}
