export { avroCodec, type AvroCodec } from '../avro/codec';
export { fromAvro, type FromAvroOptions } from '../avro/from-avro';
export type { AvroField, AvroObject, AvroSchema } from '../avro/schema';
export { toAvro } from '../avro/to-avro';
export { AvroError } from '../avro/wire';
export type { AvroOptions } from '../avro/write-context';
