import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Tool } from 'reflect-schema/llm';
import { QueryFailedError, Raw, Repository } from 'typeorm';
import { BookChange, BookSearch, NewBook } from './book.dto';
import { Book } from './book.entity';

@Injectable()
export class BooksService {
  constructor(@InjectRepository(Book) private readonly books: Repository<Book>) {}

  @Tool({ description: 'Finds books by genre or by a part of the title', returns: [Book] })
  searchBooks({ title, genre, limit }: BookSearch): Promise<Book[]> {
    const inTitle = Raw((column) => `instr(lower(${column}), lower(:title))`, { title });
    const where = { ...(title && { title: inTitle }), ...(genre && { genre }) };
    return this.books.find({ where, take: limit, order: { id: 'ASC' } });
  }

  @Tool({ description: 'Adds a book to the catalogue', returns: Book })
  async addBook(book: NewBook): Promise<Book> {
    const [added] = await this.addAll([book]);
    return added as Book;
  }

  /** In one transaction. */
  addAll(books: NewBook[]): Promise<Book[]> {
    return this.books.save(this.books.create(books), { chunk: 100 }).catch(asConflict);
  }

  async change(id: number, change: BookChange): Promise<Book> {
    const book = Number.isInteger(id) && (await this.books.findOneBy({ id }));
    if (!book) throw new NotFoundException(`There is no book ${id}.`);
    return this.books.save(this.books.merge(book, change)).catch(asConflict);
  }
}

function asConflict(error: unknown): never {
  const isDuplicate = error instanceof QueryFailedError && error.message.includes('UNIQUE');
  throw isDuplicate ? new ConflictException('An ISBN may be in the catalogue only once.') : error;
}
