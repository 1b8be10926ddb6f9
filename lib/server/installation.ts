export interface Installation {
  /** The folder that holds package.json, the migrations and the built pages. */
  root: string;
  /** Compile pages as they are asked for. */
  dev: boolean;
}
