// Stands in for the request that Next hands to an action. All that the action then does is real.
export const request = { cookie: "" };

export const headers = async () => new Headers(request.cookie ? { cookie: request.cookie } : {});
export const cookies = async () => ({ set: () => {} });
