import { ReflectionSchemaGenerator } from 'reflect-schema';
import { User } from './user.entity';

const generator = ReflectionSchemaGenerator.Default;

console.log('# JSON Schema');
console.log(generator.generateSchemaString(User));

console.log('\n# Tool schema');
console.log(JSON.stringify(generator.generateToolSchema(User, { provider: 'openai' }), null, 2));

console.log('\n# Baleen description');
console.log(JSON.stringify(generator.generateDescription(User).type, null, 2));
