// Formats that people bring and that we do not read. Each is named, in place of a syntax error on its first byte.
import { InputError } from "../../ir/source.js";
import { CHAIN_KINDS, kindOf } from "../file-names.js";

const AS_MATRIX = "save the matrix as CSV or in Matrix Market form";
const UNPACK = "unpack it, or compress the file with gzip";
const AS_CHAIN = "write the model in the PRISM language or in JANI, or export its chain as .tra or .drn";

/** What the file's first bytes or its extension look like, what it is, and what to do. The first match counts. */
const FOREIGN: readonly (readonly [start: string | RegExp, kind: RegExp, format: string, advice: string])[] = [
  ["PK\x03\x04", /npz/, "a NumPy or SciPy archive (.npz)", "write the matrix with scipy.io.mmwrite"],
  ["PK\x03\x04", /xls[xmb]/, "an Excel workbook", "save the sheet as CSV"],
  ["PK\x03\x04", /ods/, "an OpenDocument spreadsheet", "save the sheet as CSV"],
  ["PK\x03\x04", /^/, "a ZIP archive or a workbook", "unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", /^/, "an Excel 97 workbook", "save the sheet as CSV"],
  ["\x93NUMPY", /^/, "a NumPy array (.npy)", "write the matrix with numpy.savetxt or scipy.io.mmwrite"],
  [/^MATLAB \d/, /^/, "a MATLAB file (.mat)", AS_MATRIX],
  [/^# Created by Octave/, /^(?!\.[ct]sv)/, "an Octave file", AS_MATRIX],
  ["\x89HDF", /^/, "an HDF5 file", AS_MATRIX],
  ["PAR1", /parquet/, "a Parquet file", AS_MATRIX],
  ["\x80", /pkl|pickle/, "a Python pickle", AS_MATRIX],
  ["", /^\.(rds|rda|rdata)$/, "an R data file", "write the matrix with write.csv or Matrix::writeMM"],
  ["", /^\.(rb|rua|rsa|hb)$/, "a Harwell-Boeing matrix", AS_MATRIX],
  [/^BZh\d1AY/, /^/, "compressed with bzip2", UNPACK],
  ["\xfd7zXZ", /^/, "compressed with xz", UNPACK],
  ["\x28\xb5\x2f\xfd", /^/, "compressed with zstd", UNPACK],
  ["7z\xbc\xaf", /^/, "a 7-Zip archive", UNPACK],
  [/^.{257}ustar/s, /^/, "a tar archive", "unpack it"],
  ["%PDF", /^/, "a PDF document", AS_MATRIX],
  [/^(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[[{])/, /^/, "JSON", AS_MATRIX],
  [/^(\xef\xbb\xbf)?\s*<[?!a-z]/i, /pnml/, "a Petri net in PNML", AS_CHAIN],
  [/^(\xef\xbb\xbf)?\s*<[?!a-z]/i, /^/, "XML or HTML", AS_MATRIX],
  [/^STATES \d+\s+TRANSITIONS/, /^/, "a chain in MRMC's format", "export it in PRISM's or Storm's"],
  [/^des \(/, /^/, "a transition system in Aldebaran format", AS_CHAIN],
  ["", /^\.pepa$/, "a PEPA model", AS_CHAIN],
];

/** Formats that we do read, as they begin, with the extension that they need. */
const MISNAMED: readonly (readonly [start: RegExp, kind: string, format: string])[] = [
  [/^%%MatrixMarket/i, ".mtx", "Matrix Market"],
  [/^(\/\/.*\s+)*@type:/, ".drn", "Storm's DRN"],
  [/^# Transitions \(/, ".tra", "PRISM's explicit"],
];

/** Enough for every signature. */
const START_LENGTH = 512;

/** Throws an `InputError` that names the format, if a model's name and first bytes show one that cannot be read. */
export function refuseForeignFormat(name: string, bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, START_LENGTH));
  const kind = kindOf(name);
  for (const [signature, kinds, format, advice] of FOREIGN) {
    if (!kinds.test(kind) || !(typeof signature === "string" ? start.startsWith(signature) : signature.test(start)))
      continue;
    const known = `models in the PRISM language or in JANI, and chains in ${CHAIN_KINDS.join(", ")} files`;
    throw new InputError(`${name} is ${format}, which Sojourn does not read; ${advice}. It reads ${known}.`);
  }
  for (const [signature, needed, format] of MISNAMED) {
    if (kind !== needed && signature.test(start)) {
      throw new InputError(`${name} is in ${format} format, so its name must end in ${needed}`);
    }
  }
}
