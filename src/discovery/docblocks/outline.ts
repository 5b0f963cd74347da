import type { Comment, Node } from '@babel/types';

/** A class's parts and their docblocks, in whichever syntax it is written. */
export interface Outline {
  /** What the loaded class's `toString()` gives, unless it was compiled. */
  node: Node;
  name: string | undefined;
  isAbstract: boolean;
  docblocks: Comment[];
  members: MemberOutline[];
  /** Docblocks that a compiler has moved away from their methods. */
  strayDocblocks: Comment[];
}

export interface MemberOutline {
  /** Nothing for a field, an accessor, and a method with a private or computed name. */
  method: string | undefined;
  isStatic: boolean;
  /** False for an abstract method and an overload. */
  hasBody: boolean;
  docblocks: Comment[];
}
