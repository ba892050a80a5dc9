// libxml2-wasm is ESM with top-level await, which Jest cannot load, so it runs as a process: see libxml2.ts.
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import { text } from 'node:stream/consumers';

function faultOf(run) {
  try {
    run();
    return null;
  } catch (error) {
    return error.message;
  }
}

function withDocument(xml, use) {
  const document = XmlDocument.fromString(xml);
  try {
    return use(document);
  } finally {
    document.dispose();
  }
}

function judge({ schema, documents }) {
  let faults = [];
  const schemaFault = faultOf(() =>
    withDocument(schema, (parsed) => {
      const validator = XsdValidator.fromDoc(parsed);
      faults = documents.map((xml) =>
        withDocument(xml, (document) => faultOf(() => validator.validate(document))),
      );
      validator.dispose();
    }),
  );
  return { schemaFault, faults };
}

process.stdout.write(JSON.stringify(JSON.parse(await text(process.stdin)).map(judge)));
