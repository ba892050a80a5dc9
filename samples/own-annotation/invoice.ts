import { ApiDoc, Money } from './annotations';

@ApiDoc({ text: 'What a customer owes' })
export class Invoice {
  @ApiDoc({ text: 'Printed at the top' }) number!: string;
  @Money('EUR') total!: number;
  @Money('EUR') discount?: number | null;
}
