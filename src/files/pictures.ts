/** Charts as SVG, PNG and PDF. The libraries are large, so each is loaded when first needed. */
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { withoutHover, type Chart } from "../display/charts/theme.js";
import { checkChoice } from "../numerics/checks.js";
import { packageFile } from "./package-files.js";
import { writeAtomically } from "./write-file.js";

/** Arimo has Greek letters and the widths of Arial, so a layout made with it holds in any browser. */
const fontFile = (bold: boolean): string => packageFile("dist", "assets", `arimo-${bold ? "bold" : "regular"}.ttf`);

let vegaLoaded: Promise<typeof import("vega")> | undefined;

async function loadVega(): Promise<typeof import("vega")> {
  const [vega, { default: opentype }] = await Promise.all([import("vega"), import("opentype.js")]);
  const [regular, bold] = [false, true].map((weight) =>
    opentype.parse(new Uint8Array(readFileSync(fontFile(weight))).buffer),
  );
  // With no canvas to measure text on, Vega guesses up to twice too wide.
  const { textMetrics } = vega as unknown as {
    textMetrics: { width(item: { fontSize?: number; fontWeight?: string }, text: unknown): number };
  };
  textMetrics.width = ({ fontSize = 11, fontWeight }, text) => {
    const font = fontWeight === "bold" ? bold : regular;
    return (
      ([...String(text ?? "")].reduce((sum, letter) => sum + (font.charToGlyph(letter).advanceWidth ?? 0), 0) *
        fontSize) /
      font.unitsPerEm
    );
  };
  return vega;
}

export async function toSvg(chart: Chart): Promise<string> {
  const [vega, { compile }] = await Promise.all([(vegaLoaded ??= loadVega()), import("vega-lite")]);
  const still = withoutHover(chart) as unknown as Parameters<typeof compile>[0];
  const view = new vega.View(vega.parse(compile(still, { logger: vega.logger(vega.Error) }).spec), {
    renderer: "none",
  });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

export function svgSize(svg: string): { width: number; height: number } {
  const [width, height] = ["width", "height"].map((side) => Number(new RegExp(` ${side}="([\\d.]+)"`).exec(svg)?.[1]));
  return { width, height };
}

/** The default zoom gives 300 dots an inch across a journal's page. */
export async function toPng(svg: string, zoom: number = 3): Promise<Uint8Array> {
  const { Resvg } = await import("@resvg/resvg-js");
  const font = { fontFiles: [fontFile(false), fontFile(true)], loadSystemFonts: false, defaultFontFamily: "Arimo" };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } }).render().asPng();
}

/** Adds to a chart's output in a notebook the picture that stands in where Vega-Lite cannot be shown. */
export async function addImage(
  output: Record<"data" | "metadata", Record<string, unknown>>,
  svg: string,
): Promise<void> {
  output.data["image/png"] = Buffer.from(await toPng(svg, 1.25)).toString("base64");
  output.metadata["image/png"] = { width: svgSize(svg).width };
}

export async function toPdf(svg: string): Promise<Uint8Array> {
  const [{ default: Document }, { default: draw }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  const { width, height } = svgSize(svg);
  // A fixed date makes the file the same on every run.
  const document = new Document({
    size: [0.75 * width, 0.75 * height],
    margin: 0,
    font: fontFile(false),
    info: { CreationDate: new Date(0) },
  });
  document.registerFont("regular", fontFile(false)).registerFont("bold", fontFile(true));
  draw(document, svg, 0, 0, { fontCallback: (_, bold) => (bold ? "bold" : "regular") });
  document.end();
  const chunks: Buffer[] = [];
  for await (const chunk of document) chunks.push(chunk as Buffer);
  return Buffer.concat(chunks);
}

/** Saves a chart in the format of the path's ending: .svg, .png, .pdf or .json. */
export async function saveChart(path: string, chart: Chart): Promise<void> {
  const ending = checkChoice("the path's ending", extname(path).toLowerCase(), [".svg", ".png", ".pdf", ".json"]);
  if (ending === ".json") return writeAtomically(path, JSON.stringify(chart));
  const svg = await toSvg(chart);
  await writeAtomically(path, ending === ".svg" ? svg : ending === ".png" ? await toPng(svg) : await toPdf(svg));
}
