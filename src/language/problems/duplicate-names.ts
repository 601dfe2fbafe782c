import type { RequestFile } from '../../prepare/request-file';
import { finding, type RequestCheck } from './finding';

/** A name that an earlier request has. */
export function duplicateNameCheck(file: RequestFile): RequestCheck {
  return ({ name }, findings) => {
    const first = name && file.requestsNamed(name.text)[0]?.name;
    if (!name || !first || first === name) return;
    const related = file.locate(first.start);
    const message = `The name ${name.text} is already used on line ${related.line}. A reference means the nearest one above it.`;
    findings.push(finding('warning', 'duplicate-name', name, message, { subject: name.text, related }));
  };
}
