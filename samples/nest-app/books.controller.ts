import {
  BadRequestException,
  Body,
  Controller,
  Get,
  Param,
  Patch,
  Post,
  Query,
  Req,
  UnsupportedMediaTypeException,
  UseGuards,
} from '@nestjs/common';
import { ApiBearerAuth, ApiBody, ApiConsumes, ApiCreatedResponse, ApiOkResponse } from '@nestjs/swagger';
import type { IncomingMessage } from 'node:http';
import { ReflectionSchemaGenerator } from 'reflect-schema';
import { DataFileError, validateFiles } from 'reflect-schema/files';
import { BookChange, BookSearch, NewBook } from './book.dto';
import { Book } from './book.entity';
import { BooksService } from './books.service';
import { StaffGuard } from './staff.guard';

const newBook = ReflectionSchemaGenerator.Default.generateDescription(NewBook);

@Controller('books')
export class BooksController {
  constructor(private readonly books: BooksService) {}

  @Get()
  @ApiOkResponse({ type: [Book] })
  search(@Query() search: BookSearch) {
    return this.books.searchBooks(search);
  }

  @Post()
  @UseGuards(StaffGuard)
  @ApiBearerAuth()
  @ApiCreatedResponse({ type: Book })
  add(@Body() book: NewBook) {
    return this.books.addBook(book);
  }

  @Patch(':id')
  @UseGuards(StaffGuard)
  @ApiBearerAuth()
  @ApiOkResponse({ type: Book })
  change(@Param('id') id: number, @Body() change: BookChange) {
    return this.books.change(id, change);
  }

  /** Takes every row of a CSV file, or none. */
  @Post('import')
  @UseGuards(StaffGuard)
  @ApiBearerAuth()
  @ApiConsumes('text/csv')
  @ApiBody({ schema: { type: 'string' } })
  async import(@Req() request: IncomingMessage) {
    if (!request.headers['content-type']?.startsWith('text/csv'))
      throw new UnsupportedMediaTypeException('Send the file as text/csv.');

    const books: NewBook[] = [];
    const report = await validateFiles(request, newBook, {
      format: 'csv',
      name: 'upload',
      onRecord: ({ isValid, value }) => void (isValid && books.push(newBook.parse(value))),
    }).catch((error: unknown) => {
      throw error instanceof DataFileError ? new BadRequestException(error.message) : error;
    });
    if (!report.isValid) throw new BadRequestException({ totals: report.totals, problems: report.problems });
    return { imported: (await this.books.addAll(books)).length };
  }
}
