export * from "./access";
export * from "./audit";
export * from "./auth";
export * from "./log";
export * from "./projects";
export * from "./records";
export * from "./signals";
export * from "./traces";
