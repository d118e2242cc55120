// Only compiled. Each line after a directive must be refused, in both dialects, and no other.
import * as b from 'bindwell';

class Fields extends b.Model({ title: String, note: [String, b.Nullable()] }) {}

interface Row {
  id: number;
  title: string;
  note: string | null;
}

declare const find: (id: number) => Promise<Row | undefined>;
declare const findNoted: () => { id: number; note: string };

const resolvers = {
  row: b.RequestBody(Fields, b.Valid(), { target: (_, { args }) => find(args.id) }),
  annotated: b.ModelAttribute(Fields, { target: (_, { args }: b.ResolverContext<{ id: number }>) => find(args.id) }),
  noted: b.RequestBody(Fields, b.Valid(), { target: findNoted }),
  untyped: b.RequestBody(Fields, b.Valid(), { target: (request) => request.stored }),
  fresh: b.RequestBody(Fields, b.Valid()),
};
declare const args: b.Args<typeof resolvers>;

export const rows: Row[] = [args.row, args.annotated, args.noted];
// @ts-expect-error The request may have cleared it.
export const note: string = args.noted.note;
// @ts-expect-error A target of no known type adds nothing.
export const unknownId = args.untyped.id;
// @ts-expect-error A new object has only its own fields.
export const freshId = args.fresh.id;
// @ts-expect-error The annotation is held to.
b.RequestBody(Fields, { target: (_, { args }: b.ResolverContext<{ id: string }>) => find(args.id) });

interface HostRequest {
  tenant: number;
}

export const lookups: b.Type<Row>[] = [
  b.defineType({
    name: 'Row',
    async: true,
    convert: (_id: string, { request }: b.ConversionContext<HostRequest>) => find(request.tenant),
    print: (row) => String(row.id),
  }),
  b.defineType({
    name: 'Row',
    async: true,
    convert: (_id: string, { request }: { request: HostRequest }) => find(request.tenant),
  }),
  b.defineType<Row>({
    name: 'Row',
    async: true,
    convert: (_id, { request }: b.ConversionContext<HostRequest>) => find(request.tenant),
  }),
];
