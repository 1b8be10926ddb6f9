/** Without these, Chromium calls its maker's services at every start. */
export const QUIET_BROWSER = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
];
