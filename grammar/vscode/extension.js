// Starts `rcm lsp`. Highlighting does not need it.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const command = workspace.getConfiguration("rcm").get("path");
  // A program is checked again when a module or a table changes on the disk.
  const fileEvents = workspace.createFileSystemWatcher("**/*.{rcm,csv,tsv,txt,xlsx}");
  context.subscriptions.push(fileEvents);
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "rcm" }));
  client = new LanguageClient("rcm", { command, args: ["lsp"] }, { documentSelector, synchronize: { fileEvents } });
  return client.start().catch(() => {
    window.showErrorMessage(`"${command} lsp" did not start. Set rcm.path to the full path of the rcm command.`);
  });
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
