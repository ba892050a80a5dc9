// Home-made decorators that store nothing. Only the build step can see them.

type Marker = (target: object, member?: string) => void;
const marker: Marker = () => {};

export const ApiDoc: (options: { text: string }) => Marker = () => marker;
export const Money: (currency: string) => Marker = () => marker;
