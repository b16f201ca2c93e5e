$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [sample, file]
properties:
  sample: {type: string, minLength: 1}
  file: {type: string, minLength: 1, description: Absolute or relative to the sample sheet.}
