// Written by `reflect-schema hints`. Do not edit.
/* eslint-disable */
import { registerHints } from 'reflect-schema/hints';
import { Invoice } from './invoice';

// prettier-ignore
registerHints({
  version: 1,
  classes: [
    {
      class: () => Invoice,
      decorators: [{ name: 'ApiDoc', arguments: { text: 'What a customer owes' } }],
      properties: {
        number: {
          type: 'string',
          decorators: [{ name: 'ApiDoc', arguments: { text: 'Printed at the top' } }],
        },
        total: {
          type: 'number',
          decorators: [{ name: 'Money', arguments: { value: 'EUR', currency: 'EUR' } }],
        },
        discount: {
          type: 'number',
          nullable: true,
          optional: true,
          decorators: [{ name: 'Money', arguments: { value: 'EUR', currency: 'EUR' } }],
        },
      },
    },
  ],
});
