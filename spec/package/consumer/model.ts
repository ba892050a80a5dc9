import { Constraints, Description, Enum, Integer, Items, Name, Optional } from 'reflect-schema';

// The names are stated because a minifier changes those of the classes.

@Name('Line')
export class Line {
  @Constraints({ pattern: /^[a-z]+-\d+$/i }) sku!: string;
  @Integer({ minimum: 1 }) quantity: number = 1;
}

@Name('Order')
export class Order {
  @Description('Who ordered') @Constraints({ format: 'email' }) email!: string;
  @Description('When') placed!: Date;
  @Optional() @Enum(['open', 'paid']) state?: string;
  @Items(() => Line) lines!: Line[];
}

export const ORDER = {
  email: 'ann@example.com',
  placed: '2026-03-01T12:00:00.000Z',
  lines: [{ sku: 'Ab-1' }],
};
