import { ed25519 } from "@noble/curves/ed25519.js";
import { signAttestation, type Signer } from "@/lib/formats/cer/attestation";
import { publishKey, type KeyDocument } from "@/lib/formats/cer/key-document";
import { createSnapshot, sealCer } from "@/lib/formats/cer/seal";

/** Made in the browser with a throwaway key, so that the server's own key never signs a made-up record. */
export function makeSamples(): { good: string; tampered: string; keys: KeyDocument } {
  const { secretKey, publicKey } = ed25519.keygen();
  const now = new Date().toISOString();
  const signer: Signer = {
    nodeId: "sample-node",
    kid: "sample-key",
    nodeRuntimeHash: `sha256:${"0".repeat(64)}`,
    publicKey,
    sign: (text) => ed25519.sign(new TextEncoder().encode(text), secretKey),
  };
  const snapshot = createSnapshot({
    executionId: "sample-refund",
    timestamp: now,
    provider: "example-ai",
    model: "helper-large",
    prompt: "Refunds of up to 50 EUR need no approval.",
    input: "My mug arrived cracked. Can I have my money back?",
    output: "I have refunded 14.90 EUR.",
    parameters: { temperature: 0.2, maxTokens: 400 },
  });
  const cer = sealCer(snapshot, {
    signals: [{ type: "order", source: "shop", timestamp: now, payload: { total: "14.90 EUR" } }],
  });
  const good = JSON.stringify(
    { cer, ...signAttestation(cer, signer, { attestationId: "sample", attestedAt: now }) },
    null,
    2,
  );
  return {
    good,
    tampered: good.replace("refunded 14.90", "refunded 149.00"),
    keys: { nodeId: signer.nodeId, keys: [publishKey({ kid: signer.kid, publicKey, createdAt: now })] },
  };
}
