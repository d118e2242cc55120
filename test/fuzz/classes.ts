// Each way to declare a class. `declare` gets the annotations of each member, and those of the class.
import * as b from 'bindwell';

const defined = (author, members, onClass, type = class {}) => b.defineModel(author.named(type), members, ...onClass);

function withStandardDecorators(author, members, onClass) {
  const all =
    (annotations = []) =>
    (value, context) =>
      annotations.forEach((annotation) => annotation(value, context));
  const named = (type) => void author.named(type);
  @all(onClass)
  @named
  class Sent {
    @all(members.a) a;
    @all(members.b) b;
    @all(members.c) c;
    @all(members.unitPrice) unitPrice;
    @all(members.length) length;
    @all(members.name) name;
    @all(members.next) next;
  }
  return Sent;
}

function withLegacyDecorators(author, members, onClass) {
  const type = author.named(class {});
  for (const [key, annotations] of Object.entries(members))
    for (const annotation of annotations) annotation(type.prototype, key);
  for (const annotation of onClass) annotation(type);
  return type;
}

/** Makes a class of two, of which the first declares only the member `a`. */
const inTwoParts =
  (join) =>
  (author, { a, ...others }, onClass) =>
    join(author, defined(author, { a }, []), others, onClass);

const inherited = inTwoParts((author, parent, members, onClass) =>
  defined(author, members, onClass, class extends parent {}),
);

const intersected = inTwoParts((author, first, members, onClass) =>
  defined(author, {}, onClass, class extends b.IntersectionType(first, defined(author, members, [])) {}),
);

const mapped = (map) => (author, members, onClass) => {
  const source = defined(author, { ...members, secret: [b.Field(String), b.NotNull()] }, []);
  return defined(author, {}, onClass, class extends map(source, Object.keys(members)) {});
};

function immutable(author, members, onClass) {
  class Sent {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  author.hasCreators = true;
  const create = author.wrap((fields) => {
    if (fields.a === 42) throw new RangeError('The creator refuses.');
    return new Sent(fields);
  });
  return defined(author, members, [author.chance(0.5) ? b.Creator() : b.Creator(create), ...onClass], Sent);
}

/** `isStrict` says that fields are required by default, and `isPartial` that none is. */
export const dialects = [
  { name: 'defined', declare: defined },
  { name: 'standard', declare: withStandardDecorators },
  { name: 'legacy', declare: withLegacyDecorators },
  { name: 'inherited', declare: inherited },
  { name: 'intersected', declare: intersected },
  { name: 'omitted', declare: mapped((source) => b.OmitType(source, ['secret'])) },
  { name: 'picked', declare: mapped((source, keys) => b.PickType(source, keys)) },
  { name: 'partial', declare: mapped((source) => b.PartialType(source)), isPartial: true },
  { name: 'immutable', declare: immutable },
  {
    name: 'strict',
    declare: (author, members, onClass) => defined(author, members, [b.RequiredByDefault(), ...onClass]),
    isStrict: true,
  },
  {
    name: 'Model',
    declare: (author, members, onClass) => author.named(class extends b.Model(members, ...onClass) {}),
    isStrict: true,
  },
];
