/** What takes the place of a field that a release removed or made private. */
export interface MovedField {
  /** Reads it, when written after the object and a dot. */
  get?: string;
  /** Gives it for reading and writing. */
  ref?: string;
  /** The method that sets it. */
  set?: string;
  /** It is this part of the object's `QualifiedName`, which can be set. */
  part?: "Catalog" | "Schema" | "Name";
  /** It was a string, and is an `Identifier`. */
  isName?: true;
  /** The method that sets it takes a string all the same. */
  setsString?: true;
  /** The release before has the same methods. */
  inBoth?: true;
}
