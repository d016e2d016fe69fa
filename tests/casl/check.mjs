// Reads lines of {rules, packed, checks} from the test `stock_casl`, and puts each check to stock CASL.
import { createInterface } from 'node:readline';
import { createMongoAbility, subject } from '@casl/ability';
import { unpackRules } from '@casl/ability/extra';

let agreed = 0;
let differed = 0;
for await (const line of createInterface({ input: process.stdin })) {
  const { rules, packed, checks } = JSON.parse(line);
  for (const ability of [createMongoAbility(rules), createMongoAbility(unpackRules(packed))]) {
    for (const check of checks) {
      const { action, subjectType, object, field, can } = check;
      const asked = object ? subject(subjectType, structuredClone(object)) : subjectType;
      if (ability.can(action, asked, field ?? undefined) === can) agreed += 1;
      else if (++differed <= 5) console.error(`differs: ${JSON.stringify(check)}\n  ${JSON.stringify(rules)}`);
    }
  }
}
console.log(`stock CASL agreed on ${agreed} checks and differed on ${differed}`);
process.exitCode = differed === 0 && agreed > 0 ? 0 : 1;
