// With many varieties the fiducial rule flags some in any log, so the strict one is chosen until the user chooses.
"use strict";

let ruleIsUsers = false;

document.addEventListener("change", ({ target }) => {
  if (target.name === "rule") ruleIsUsers = true;
  const strict = target.form?.querySelector('[name="rule"][value="strict"]');
  if (strict && !ruleIsUsers && target.checked && "many" in target.dataset) strict.checked = true;
});
