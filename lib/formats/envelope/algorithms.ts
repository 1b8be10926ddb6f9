import { secp256k1 } from "@noble/curves/secp256k1.js";
import { ml_dsa87 } from "@noble/post-quantum/ml-dsa.js";
import { sha256Bytes } from "../hash";

export interface Algorithm {
  generate(): { publicKey: Uint8Array; secretKey: Uint8Array };
  sign(message: Uint8Array, secretKey: Uint8Array): Uint8Array;
  verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean;
  /** Other producers do not say how they hash or encode, so each usual way is tried. */
  verifyForeign(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean;
}

/** The libraries throw on a key or signature of the wrong length, which to us is just a bad signature. */
function holds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

export const ALGORITHMS = {
  "ml-dsa-87": {
    generate: () => ml_dsa87.keygen(),
    sign: (message, secretKey) => ml_dsa87.sign(message, secretKey),
    verify: (signature, message, publicKey) => holds(() => ml_dsa87.verify(signature, message, publicKey)),
    verifyForeign: (signature, message, publicKey) =>
      [message, sha256Bytes(message)].some((signed) =>
        holds(() => ml_dsa87.verify(signature, signed, publicKey)),
      ),
  },
  "bsv-ecdsa-secp256k1": {
    generate: () => secp256k1.keygen(),
    sign: (message, secretKey) => secp256k1.sign(message, secretKey),
    verify: (signature, message, publicKey) => holds(() => secp256k1.verify(signature, message, publicKey)),
    verifyForeign: (signature, message, publicKey) =>
      [message, sha256Bytes(message)].some((signed) =>
        (["compact", "der"] as const).some((format) =>
          holds(() => secp256k1.verify(signature, signed, publicKey, { format, lowS: false })),
        ),
      ),
  },
} satisfies Record<string, Algorithm>;

export type AlgorithmName = keyof typeof ALGORITHMS;

export function isKnownAlgorithm(name: string): name is AlgorithmName {
  return Object.hasOwn(ALGORITHMS, name);
}
