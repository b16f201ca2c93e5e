$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [samples]
additionalProperties: false
anyOf:
  - {required: [motif], properties: {motif: {type: object}}}
  - {required: [primer], properties: {primer: {type: object}}}
  - {required: [pcr], properties: {pcr: {type: object}}}
  - {required: [diff], properties: {diff: {type: object}}}
properties:
  samples: {type: string, description: A TSV with the columns sample and file.}
  results: {type: string, default: results}
  batch_size: {type: integer, minimum: 1, default: 100}
  seqrake: {type: string, default: seqrake, description: The program.}
  motif: &scan
    type: [object, "null"]
    required: [patterns]
    additionalProperties: false
    properties:
      patterns: {type: string}
      args: &args {type: array, items: {type: [string, integer]}}
  primer: *scan
  pcr: *scan
  diff:
    type: [object, "null"]
    required: [reference]
    additionalProperties: false
    properties:
      reference: {type: string}
      args: *args
