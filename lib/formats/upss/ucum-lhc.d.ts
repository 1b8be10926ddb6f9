// The package ships no types. This is the part that we call.
declare module "@lhncbc/ucum-lhc" {
  interface Utilities {
    validateUnitString(
      code: string,
      suggest: boolean,
    ): {
      status: "valid" | "invalid" | "error";
      ucumCode: string | null;
      unit?: { name?: string };
      suggestions?: { invalidUnit: string; units: [code: string, name: string][] }[];
    };
    convertUnitTo(from: string, value: number, to: string): { status: string; toVal: number | null };
  }
  const ucum: { UcumLhcUtils: { getInstance(): Utilities } };
  export default ucum;
}
