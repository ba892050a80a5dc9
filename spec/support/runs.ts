/** Property-based specs are seeded and quick. `SPEC_SEED=7 SPEC_SCALE=50 npx jest PATH` searches further. */
export const seed = Number(process.env.SPEC_SEED ?? 20_240_229);
export const scale = Number(process.env.SPEC_SCALE ?? 1);
