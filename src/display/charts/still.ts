import { HOVER, type Chart, type Spec } from "./theme.js";

type Part = Spec & {
  name?: string;
  mark?: { clip?: boolean };
  encoding?: Partial<Record<string, { scale?: { domain?: unknown; type?: string } }>>;
};

/** Whether marks can lie outside the axes. */
function isCropped({ encoding }: Part): boolean {
  return [encoding?.x?.scale, encoding?.y?.scale].some((scale) => scale?.domain || scale?.type === "log");
}

function strip(spec: Spec): void {
  for (const key of ["layer", "params", "concat"]) {
    const parts = spec[key] as Part[] | undefined;
    if (!parts) continue;
    spec[key] = parts.filter(({ name }) => !name?.startsWith(HOVER));
    parts.forEach(strip);
  }
  // Our own panels are clipped for the sake of zooming, which would halve a dot on their edge.
  const layers = (spec.layer ?? []) as Part[];
  if (/^panel\d+$/.test((spec.data as Part | undefined)?.name ?? "") && !layers.some(isCropped))
    for (const { mark } of layers) delete mark?.clip;
}

/** A copy of a chart, without what serves only a pointer. Vega writes into the rows that it is given, so they are copied too. */
export function stillChart(chart: Chart): Chart {
  const copy = JSON.parse(JSON.stringify(chart));
  strip(copy);
  return copy;
}
