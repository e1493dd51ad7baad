/** Ends the process if this Node is outside `engines`. It is CommonJS in old syntax, so that an old Node gets this far. */
const range = require('../package.json').engines.node;

const numbersOf = (text) => text.match(/\d+/g).map(Number);
const [major, minor, patch] = numbersOf(process.versions.node);

/** Knows the two forms that `engines` uses: ^1.2.3 and >=1.2.3. */
function allows(term) {
  const least = numbersOf(term);
  if (major !== least[0]) return major > least[0] && term.startsWith('>=');
  return (minor - least[1] || patch - least[2]) >= 0;
}

const inWords = (term) =>
  `${numbersOf(term).slice(0, 2).join('.')} or ${term.startsWith('>=') ? 'anything later' : `a later ${numbersOf(term)[0]}`}`;

const terms = range.split('||').map((term) => term.trim());
if (!terms.some(allows)) {
  console.error(
    `error: this is Node ${process.versions.node}, and preform needs one of these: ${terms.map(inWords).join('; ')}. ` +
      'Install one from https://nodejs.org or with a version manager.',
  );
  process.exit(1);
}
