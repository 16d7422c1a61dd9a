local shared = require('ltl-analyzer.shared')

---@type vim.lsp.Config
return {
  cmd = { require('ltl-analyzer').program(), 'lsp' },
  filetypes = { 'ltl', 'smv', 'nusmv', 'nuxmv', 'promela', 'tlsf', unpack(shared.filetypes) },
  root_markers = { 'ltl-analyzer.toml', '.git' },
  root_dir = shared.root_dir,
  on_init = shared.on_init,
  capabilities = {
    -- Neovim keeps a finding's link without asking for it, and :LtlFinding opens it.
    textDocument = { publishDiagnostics = { codeDescriptionSupport = true } },
    workspace = { codeLens = { refreshSupport = true } },
  },
  handlers = { ['workspace/codeLens/refresh'] = require('ltl-analyzer.checks').refresh },
  commands = { ['ltl-analyzer.showVerdict'] = require('ltl-analyzer.checks').show },
}
