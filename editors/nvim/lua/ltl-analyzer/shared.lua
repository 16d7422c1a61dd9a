-- TLA+ and SystemVerilog have tools of their own, so in their files we only add to what is there.

local M = {}

---@type string[]
M.filetypes = { 'tla', 'cfg', 'systemverilog' }

---@type string[]
local LEFT_ALONE = {
  'textDocument/completion',
  'textDocument/definition',
  'textDocument/documentHighlight',
  'textDocument/documentSymbol',
  'textDocument/formatting',
  'textDocument/prepareRename',
  'textDocument/rangeFormatting',
  'textDocument/references',
  'textDocument/rename',
}

---@param buffer integer
---@return boolean
function M.has(buffer)
  return vim.list_contains(M.filetypes, vim.bo[buffer].filetype)
end

--- Neovim asks this before it sends a request, and before it sets 'formatexpr', 'omnifunc' and 'tagfunc'.
---@param client vim.lsp.Client
function M.on_init(client)
  local supports_method = client.supports_method
  function client.supports_method(self, method, buffer, ...)
    local is_left = vim.list_contains(LEFT_ALONE, method) and M.has(type(buffer) == 'number' and buffer or 0)
    return not is_left and supports_method(self, method, buffer, ...)
  end
end

--- Many programs have `.cfg` files, so one gets the server only if a TLA+ module lies beside it.
---@param buffer integer
---@param start fun(root: string?)
function M.root_dir(buffer, start)
  if vim.bo[buffer].filetype == 'cfg' then
    local has_module = vim.iter(vim.fs.dir(vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)))):any(function(name)
      return vim.endswith(name, '.tla')
    end)
    if not has_module then
      return
    end
  end
  start(vim.fs.root(buffer, vim.lsp.config[require('ltl-analyzer').name].root_markers))
end

return M
