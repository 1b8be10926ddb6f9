/** Without these, Chromium calls its maker's services at every start. */
export const QUIET_BROWSER = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  // With no graphics card, emulating one takes more time than the pages do.
  "--disable-gpu",
];
