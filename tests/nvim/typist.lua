-- Typing in a second Neovim, which takes keys one at a time as it would from a terminal.

---@class Typist
---@field channel integer
local Typist = {}
Typist.__index = Typist

--- Ways in which people set up Neovim's own completion.
---@type table<string, string>
Typist.setups = {
  ['as it comes'] = '',
  ['with autotrigger'] = 'vim.lsp.completion.enable(true, client.id, 0, { autotrigger = true })',
  ['with autotrigger on every key'] = [[
    vim.o.completeopt = 'menu,noinsert,fuzzy'
    local printable = vim.fn.map(vim.fn.range(32, 126), 'nr2char(v:val)')
    client.server_capabilities.completionProvider.triggerCharacters = printable
    vim.lsp.completion.enable(true, client.id, 0, { autotrigger = true })
  ]],
  ['with a request at every key'] = [[
    vim.lsp.completion.enable(true, client.id, 0)
    vim.api.nvim_create_autocmd('InsertCharPre', { callback = function() vim.lsp.completion.get() end })
  ]],
}

--- Opens `path`, waits for the server, and runs `setup`.
---@param path string
---@param setup string
---@return Typist
function Typist.start(path, setup)
  local plugin = 'set noswapfile runtimepath^=editors/nvim'
  local command = { vim.v.progpath, '--clean', '--headless', '--embed', '--cmd', plugin, path }
  local self = setmetatable({ channel = vim.fn.jobstart(command, { rpc = true }) }, Typist)
  self:wait_for('vim.lsp.get_clients({ bufnr = 0 })[1] ~= nil')
  self:run('local client = vim.lsp.get_clients()[1]\n' .. setup)
  return self
end

---@param code string
---@return any
function Typist:run(code)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, {})
end

---@param condition string
function Typist:wait_for(condition)
  local function holds()
    return self:run('return ' .. condition) == true
  end
  assert(vim.wait(30000, holds, 2), 'waited in vain for ' .. condition)
end

--- Presses keys, and lets any menu that they ask for open.
---@param keys string in |key-notation|
function Typist:press(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
  self:wait_for([[not vim.iter(pairs(vim.lsp.get_clients()[1].requests)):any(function(_, request)
    return request.method == 'textDocument/completion' and request.type == 'pending'
  end)]])
end

---@param text string
function Typist:type(text)
  for key in text:gmatch('.') do
    if key == '\n' or key == '\t' then
      -- Autotrigger waits 25 ms before it asks.
      vim.wait(40)
      self:press('')
    end
    self:press(({ ['<'] = '<LT>', ['\n'] = '<CR>', ['\t'] = '<Tab>' })[key] or key)
  end
end

--- Saves and quits.
---@return string[] lines of the file
function Typist:finish()
  self:press('<Esc>')
  local path = self:run('vim.cmd.write() return vim.api.nvim_buf_get_name(0)')
  vim.rpcnotify(self.channel, 'nvim_command', 'qall!')
  vim.fn.jobwait({ self.channel })
  return vim.fn.readfile(path)
end

return Typist
