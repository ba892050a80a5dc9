import { ApiProperty, ApiPropertyOptional, generateSchema } from '@nestjs/swagger';
import { Expose, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage';
import {
  IsArray,
  IsBoolean,
  IsEmail,
  IsEnum,
  IsInt,
  IsOptional,
  IsString,
  IsUUID,
  Length,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { targetConstructorToSchema } from 'class-validator-jsonschema';
import { ReflectionSchemaGenerator } from 'reflect-schema';
import { z } from 'zod';
import { median, micros, race, report, time } from './measure';

enum Role {
  Admin = 'admin',
  Member = 'member',
}

const CLASSES_PER_MODEL = 2;

function defineModel() {
  class Address {
    @ApiProperty({ description: 'With the house number' }) @IsString() @MaxLength(80) street: string;
    @ApiProperty() @IsString() @Length(4, 10) @Expose({ name: 'zip_code' }) zipCode: string;
    @ApiProperty() @IsString() city: string;
  }
  class User {
    @ApiProperty({ format: 'uuid' }) @IsUUID() id: string;
    @ApiProperty({ description: 'In full' }) @IsString() @Length(1, 80) @Expose() name: string;
    @ApiProperty() @IsEmail() email: string;
    @ApiPropertyOptional() @IsOptional() @IsInt() @Min(0) @Max(130) @Type(() => Number) age?: number;
    @ApiProperty({ enum: Role }) @IsEnum(Role) role: Role;
    @ApiPropertyOptional() @IsBoolean() active: boolean = true;
    @ApiProperty({ type: [String] }) @IsArray() @IsString({ each: true }) tags: string[];
    @ApiProperty({ type: () => Address }) @ValidateNested() @Type(() => Address) address: Address;
  }
  const zod = z.strictObject({
    id: z.uuid(),
    name: z.string().min(1).max(80).describe('In full'),
    email: z.email(),
    age: z.int().min(0).max(130).nullish(),
    role: z.enum(Role),
    active: z.boolean().default(true),
    tags: z.array(z.string()),
    address: z.strictObject({
      street: z.string().max(80).describe('With the house number'),
      zip_code: z.string().min(4).max(10),
      city: z.string(),
    }),
  });
  return { User, Address, zod };
}

const newGenerator = () => new ReflectionSchemaGenerator({ unresolved: 'throw' });
let generator = newGenerator();
const options = { classTransformerMetadataStorage: defaultMetadataStorage };
const CONTENDERS = {
  ours: ({ User }) => generator.generateSchema(User),
  '@nestjs/swagger': ({ User }) => generateSchema(User),
  'class-validator-jsonschema': ({ User, Address }) =>
    [User, Address].map((type) => targetConstructorToSchema(type, options)),
  Zod: ({ zod }) => z.toJSONSchema(zod),
};

let registered = 0;

function register(classes) {
  const models = Array.from({ length: (classes - registered) / CLASSES_PER_MODEL }, defineModel);
  registered = classes;
  return models;
}

const BATCH = 5;

/**
 * Median microseconds for a model that the contender has not seen. Batches take turns. Swagger has models of its
 * own, or it would find their metadata in the processor's cache, where we had just put it.
 */
function firstCalls(models) {
  const samples = Object.fromEntries(Object.keys(CONTENDERS).map((name) => [name, []]));
  for (let start = 0; start < models.length; start += 2 * BATCH) {
    for (const [name, generate] of Object.entries(CONTENDERS)) {
      const first = name === '@nestjs/swagger' ? start + BATCH : start;
      const some = models.slice(first, first + (name === 'class-validator-jsonschema' ? 1 : BATCH));
      for (const model of some) samples[name].push(time(() => generate(model)));
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

/** Gives the engine time to optimize. A new generator has an empty cache, and the peers keep none. */
function warmUp(models) {
  for (let round = 0; round < 20; round++) {
    generator = newGenerator();
    firstCalls(models);
  }
}

function compare(label, { ours, ...peers }, goal) {
  for (const [peer, theirs] of Object.entries(peers)) {
    report(`${label}: speed against ${peer}`, theirs / ours, {
      atLeast: peer === '@nestjs/swagger' ? goal : undefined,
      detail: `${micros(ours)} and ${micros(theirs)}`,
    });
  }
}

const few = register(1_000);
const [early, late] = [few.slice(0, 250), few.slice(250)];
compare('first call, cold engine', firstCalls(early));
warmUp(early);
const amongFew = firstCalls(late);
compare('first call, warm engine', amongFew, 1);
compare(
  'repeated call',
  race(
    Object.fromEntries(Object.entries(CONTENDERS).map(([name, generate]) => [name, () => generate(few[0])])),
  ),
  5,
);

const amongMany = firstCalls(register(10_000).slice(-250));
for (const name of Object.keys(CONTENDERS)) {
  report(`cost among 10,000 classes against 1,000: ${name}`, amongMany[name] / amongFew[name], {
    atMost: name === 'ours' ? 1.25 : undefined,
    detail: `${micros(amongMany[name])} and ${micros(amongFew[name])}`,
  });
}
