import { countIn, jsonObjectOf, Refusal, sendJson, sendText, type Routes } from './route';

interface Book {
  readonly id: number;
  readonly title: string;
  readonly author: string;
  readonly year?: number;
  readonly tags: readonly string[];
}

const MOST_BOOKS = 1000;
const FIRST_BOOKS: readonly Book[] = [
  { id: 1, title: 'Frankenstein', author: 'Mary Shelley', year: 1818, tags: ['gothic', 'science'] },
  { id: 2, title: 'Moby-Dick', author: 'Herman Melville', year: 1851, tags: ['sea'] },
  { id: 3, title: 'The Time Machine', author: 'H. G. Wells', year: 1895, tags: ['science'] },
];
// Written as text, because JavaScript's own numbers would round the first and shorten the second.
const ORDER = '{"id":9007199254740993123,"total":12.50,"currency":"EUR","paid":true}';

function bookOf(id: number, { title, author, year, tags = [] }: Record<string, unknown>): Book {
  const isText = (value: unknown): value is string => typeof value === 'string' && value.length <= 200;
  if (!isText(title) || !isText(author)) throw new Refusal(422, 'A book needs a title and an author.');
  if (year !== undefined && typeof year !== 'number') throw new Refusal(422, 'The year must be a number.');
  if (!Array.isArray(tags) || tags.length > 20 || !tags.every(isText))
    throw new Refusal(422, 'Give up to 20 tags, as texts.');
  return { id, title, author, year, tags };
}

function csvOf(books: readonly Book[]): string {
  const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
  const rows = books.map(({ id, title, author, year }) => [id, quoted(title), quoted(author), year].join(','));
  return ['id,title,author,year', ...rows, ''].join('\r\n');
}

/** A shelf of books, kept in memory. */
export function bookRoutes(): Routes {
  const shelf = new Map(FIRST_BOOKS.map((book) => [book.id, book]));
  let nextId = FIRST_BOOKS.length + 1;
  const find = (id: number): Book => {
    const book = shelf.get(id);
    if (!book) throw new Refusal(404, `There is no book ${id}.`);
    return book;
  };

  return {
    'GET /books': ({ url, response }) => {
      const tag = url.searchParams.get('tag');
      const books = [...shelf.values()].filter(({ tags }) => tag === null || tags.includes(tag));
      sendJson(response, 200, { total: books.length, books: books.slice(0, countIn(url, 'limit', 20, MOST_BOOKS)) });
    },
    'POST /books': ({ body, response }) => {
      if (shelf.size >= MOST_BOOKS) throw new Refusal(409, `The shelf is full at ${MOST_BOOKS} books.`);
      const book = bookOf(nextId, jsonObjectOf(body));
      shelf.set(nextId++, book);
      sendJson(response, 201, book, { Location: `/books/${book.id}` });
    },
    'GET /books/:id': ({ id, response }) => sendJson(response, 200, find(id)),
    'PATCH /books/:id': ({ id, body, response }) => {
      const book = bookOf(id, { ...find(id), ...jsonObjectOf(body) });
      shelf.set(id, book);
      sendJson(response, 200, book);
    },
    'DELETE /books/:id': ({ id, response }) => {
      shelf.delete(find(id).id);
      response.writeHead(204).end();
    },
    'GET /books/first': ({ response }) => void response.writeHead(302, { Location: '/books/1' }).end(),
    'GET /books/export': ({ response }) =>
      sendText(response, 200, csvOf([...shelf.values()]), {
        'Content-Type': 'text/csv; charset=utf-8',
        'Content-Disposition': 'attachment; filename="books.csv"',
      }),
    'GET /orders/latest': ({ response }) => sendText(response, 200, ORDER, { 'Content-Type': 'application/json' }),
  };
}
