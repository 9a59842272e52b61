// Compares the classes of two DuckDB releases, as `readApi` gives them.
import { membersOf } from "./read.js";

/** DuckDB's own machinery, which extensions do not reach into. */
const INTERNAL =
  /\/(?:execution\/(?!expression_executor\.)|storage\/(?!storage_ext)|parallel|verification|transaction|optimizer\/(?!optimizer_ext)|sort|row|csv|adbc|serializer|buffered_data|planner\/(?:expression_binder|subquery|query_node)|tree_render|box_render|profil|metric|encryp|capi|enum_util|transformer|compression)/;

const bare = (type) => type.replace(/^const |&$/g, "");
const asStrings = (type) =>
  type.replace(/\bIdentifier\b/g, "string").replace(/\bidentifier_(map|set|tree)_t/g, "case_insensitive_$1_t");
const pascal = (name) => name.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());
const publicIn = (api, name) => membersOf(api, name).filter(({ isPublic }) => isPublic);
const isField = ({ parameters }) => !parameters;

/** Each class that both releases have, with the public members that it declared and those that it has now. */
function* sharedClasses(older, newer) {
  for (const [name, { header, members }] of older.classes) {
    if (INTERNAL.test(header) || !newer.classes.has(name)) continue;
    yield { name, before: members.filter(({ isPublic }) => isPublic), after: publicIn(newer, name) };
  }
}

const lostIn = ({ name, before, after }) =>
  before.filter((old) => old.name !== name && !after.some((each) => each.name === old.name));

/** The methods that give or set a field: by what their bodies do, or else by their names. */
function accessorsOf(field, methods) {
  const own = `(?:this->|\\w+\\.)?${field.name}`;
  const fits = (type) => asStrings(bare(type)) === bare(field.type);
  const giving = methods.filter(({ parameters, type }) => parameters?.length === 0 && fits(type));
  const taking = methods.filter(({ parameters }) => parameters?.length === 1 && fits(parameters[0]));
  const pick = (list, body, names) =>
    list.find((each) => new RegExp(body).test(each.body)) ?? list.find(({ name }) => new RegExp(names).test(name));
  const [returns, title] = [`^\\{ return ${own}; \\}$`, pascal(field.name)];
  const isWritable = ({ type }) => /^(?!const ).*&$/.test(type);
  return {
    get: pick(
      giving.filter((each) => !isWritable(each)),
      returns,
      `^(?:Get)?${title}$`,
    ),
    set: pick(taking, `^\\{ ${own} = [\\w()]+; \\}$`, `^Set${title}$`),
    ref: pick(giving.filter(isWritable), returns, `^(?:Get)?${title}Mutable$`),
  };
}

const NAME_PARTS = {
  Catalog: /^(?:catalog|database)(?:_name)?$/,
  Schema: /^schema(?:_name)?$/,
  Name: /^(?:name|table|(?:table|view|index|function)_name)$/,
};

/** A field that is now a part of the class's `QualifiedName`. */
function namePartOf(field, after) {
  const holder =
    after.find(({ name }) => name === "GetQualifiedName") ?? after.find(({ name }) => name === "qualified_name");
  const part = field.type === "string" && Object.keys(NAME_PARTS).find((each) => NAME_PARTS[each].test(field.name));
  if (!holder || !part) return undefined;
  const canBeSet = !isField(holder) && after.some(({ name }) => name === "SetQualifiedName");
  return { get: `${holder.name}${isField(holder) ? "" : "()"}.${part}()`, isName: true, ...(canBeSet && { part }) };
}

/** A field that is now in an object that the class points to, as those of a statement are in its `node`. */
function movedInto(field, after, newer) {
  for (const { name, type } of after.filter(isField)) {
    const inner = publicIn(newer, /^unique_ptr<(\w+Node)>$/.exec(type)?.[1]);
    const same = inner.find((each) => each.name === field.name && asStrings(each.type) === field.type);
    if (same) return { ref: `${name}->${field.name}`, ...(same.type === "Identifier" && { isName: true }) };
    const part = namePartOf(field, inner);
    if (part) return { get: `${name}->${part.get}`, isName: true };
  }
  return undefined;
}

/** What takes the place of each field that is gone or private, by `Class.field`. */
export function movedFields(older, newer) {
  const moved = {};
  for (const each of sharedClasses(older, newer)) {
    for (const field of lostIn(each).filter(isField)) {
      const { get, set, ref } = accessorsOf(field, each.after);
      const inOlder = ({ name }) => publicIn(older, each.name).some((old) => old.name === name);
      const byMethods = (get || ref) && {
        get: get && `${get.name}()`,
        set: set?.name,
        ref: ref && `${ref.name}()`,
        ...(bare((get ?? ref).type) === "Identifier" && { isName: true }),
        ...(set && bare(set.parameters[0]) === "string" && { setsString: true }),
        ...(get && !ref && [get, set ?? get].every(inOlder) && { inBoth: true }),
      };
      const found = byMethods || namePartOf(field, each.after) || movedInto(field, each.after, newer);
      if (found) moved[`${each.name}.${field.name}`] = found;
    }
  }
  return moved;
}

/** For each class that lost members: its header, and then the members that it gained. */
export function gainedMembers(older, newer) {
  const gained = {};
  for (const each of sharedClasses(older, newer)) {
    if (lostIn(each).length === 0) continue;
    const had = new Set(publicIn(older, each.name).map(({ name }) => name));
    const { header, members } = newer.classes.get(each.name);
    const names = members.filter(
      ({ name, isPublic }) => isPublic && !had.has(name) && !/Mutable$|erializ|^DUCKDB_/.test(name),
    );
    gained[each.name] = [header, ...new Set(names.map(({ name }) => name))].join(" ");
  }
  return gained;
}

/** The base of each class that inherits from one of `owners`, however far. */
export function basesOf(older, owners) {
  const inherits = (name) =>
    older.classes.get(name)?.bases.find((base) => base !== name && (owners.has(base) || inherits(base)));
  const outer = [...older.classes].filter(([, { header }]) => !INTERNAL.test(header));
  return Object.fromEntries(outer.flatMap(([name]) => (inherits(name) ? [[name, inherits(name)]] : [])));
}

const sameButForNames = (old, each) =>
  old.name === each.name && `${old.parameters?.map(bare)}` === `${each.parameters?.map(bare).map(asStrings)}`;

/** By the name of a virtual method, the positions of its parameters that were strings and are now identifiers. */
export function nameParameters(older, newer) {
  const positions = {};
  for (const { before, after } of sharedClasses(older, newer)) {
    for (const old of before.filter(({ isVirtual }) => isVirtual)) {
      const now = after.find((each) => sameButForNames(old, each))?.parameters ?? [];
      const changed = now.flatMap((type, at) => (/^(?:vector<)?Identifier>?$/.test(bare(type)) ? at : []));
      if (changed.length > 0) positions[old.name] = changed;
    }
  }
  return positions;
}

const CONVERTS = /^(?:bool|u?int\d+_t|idx_t|double|optional(?:_ptr|_idx)?\b.*|\w+Index|.*\*)$/;
const IS_CASE_SENSITIVE = /^(?:unordered_)?(?:map|set)<string\b/;

function silentKind(old, now) {
  const [was, is] = [bare(old.type), bare(now.type)];
  if (old.parameters && !old.isConst && !old.isStatic && now.isConst && is !== was && /^(?:void|bool)$/.test(was))
    return "became const, and returns its result";
  if (IS_CASE_SENSITIVE.test(was) && is.startsWith("identifier_")) return "keys now ignore case";
  if (was !== is && CONVERTS.test(was) && CONVERTS.test(is) && !is.endsWith("Index"))
    return "another type that may convert";
  return was === "string" && is === "Identifier" ? "compares without case" : undefined;
}

/** Members whose old uses may still compile, and mean something else. A person must judge each. */
export function silentChanges(older, newer) {
  const kinds = {};
  for (const { name, before, after } of sharedClasses(older, newer)) {
    for (const old of before) {
      const named = after.filter((each) => each.name === old.name && isField(each) === isField(old));
      if (named.some(({ type }) => bare(type) === bare(old.type))) continue;
      const kind = named.map((now) => silentKind(old, now)).find(Boolean);
      if (kind) kinds[kind] = [...new Set([...(kinds[kind] ?? []), `${name}::${old.name}`])];
    }
  }
  return kinds;
}
