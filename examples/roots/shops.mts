// The roots about shops. The variable is called `id` here too, and has another type.
export const shopById = (id: string) =>
  ({ operation: "shop", variables: { id: { type: "ID!", value: id } }, fields: ["city"] }) as const;
