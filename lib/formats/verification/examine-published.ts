import { quote } from "../problems";
import { checkNamed, conclude, type Examination } from "./result";
import { examineRecord, type VerifyOptions } from "./verify";

const requested = checkNamed("requestedHash", "The record that was asked for");

/** For a file that a server gave in answer to a hash: a genuine record is no answer if it is another one. */
export function examinePublished(
  text: string,
  { certificateHash, ...options }: VerifyOptions & { certificateHash: string },
): Examination {
  const { verification, record } = examineRecord(text, options);
  const check = [verification.certificateHash, verification.redactedFrom].includes(certificateHash)
    ? requested.pass("It has, or was made from the record that has, the hash in this page's address.")
    : requested.fail(
        `This is not the record that was asked for, but ${quote(verification.certificateHash)}.`,
      );
  return { record, verification: conclude({ ...verification, checks: [...verification.checks, check] }) };
}
