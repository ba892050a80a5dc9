export { completeOpenApiDocument, type OpenApiOptions } from '../generator/nestjs/openapi';
