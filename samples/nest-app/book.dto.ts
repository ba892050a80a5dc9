import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsInt, Max, Min } from 'class-validator';
import { Book } from './book.entity';

export class NewBook extends OmitType(Book, ['id', 'addedAt']) {}

export class BookChange extends PartialType(NewBook, { skipNullProperties: false }) {}

class Paging {
  @Type(() => Number)
  @IsInt()
  @Min(1)
  @Max(100)
  limit: number = 20;
}

export class BookSearch extends IntersectionType(PartialType(PickType(Book, ['title', 'genre'])), Paging) {}
