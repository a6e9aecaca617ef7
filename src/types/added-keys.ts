// How a released type gains keys without breaking the programs that write that type by hand.

/** Has the keys of `Keys` as optional ones, with a type that leaves nothing when it is intersected with `void`. */
type NeverVoid<Keys> = { [Key in keyof Keys]?: Keys[Key] extends object ? object : Keys[Key] };

/**
 * The keys of `Keys`, optional to write but never `undefined` to read. With `AddedKeys<{ failed: number }>`, a
 * program may leave `failed` out of an object that it writes, and may add 1 to `failed` in an object that it gets.
 * This works because the compiler adds no `undefined` to a mapped property that mentions `void`. The intersection
 * with `NeverVoid` then removes the `void`.
 */
export type AddedKeys<Keys> = NeverVoid<Keys> & {
  // biome-ignore lint/suspicious/noConfusingVoidType: `undefined` would not have this effect.
  [Key in keyof NeverVoid<Keys>]: Keys[Key] | ({ "~never": true } & void);
};
