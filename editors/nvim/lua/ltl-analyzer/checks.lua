-- The Check lens, the commands for a file, and a counterexample as a location list.

local M = {}

---@class LtlPlace
---@field file string
---@field line integer from 1

---@class LtlStep
---@field values table<string, string>
---@field process string?
---@field statement string?
---@field place LtlPlace?

---@class LtlCounterexample
---@field variables string[]
---@field steps LtlStep[]
---@field cycle_start integer?
---@field lost_at integer?
---@field instance string?

---@class LtlOutcome: LtlPlace
---@field name string?
---@field formula string
---@field holds boolean?
---@field why string
---@field vacuous boolean?
---@field trigger string?
---@field counterexample LtlCounterexample?
---@field problems { message: string, place: LtlPlace? }[]
---@field stale boolean

---@param outcome LtlOutcome
---@return string
local function headline(outcome)
  local verdict = ({ ['true'] = 'holds', ['false'] = 'fails' })[tostring(outcome.holds)] or 'has no verdict'
  local instance = outcome.counterexample and outcome.counterexample.instance
  return table.concat({
    outcome.name or outcome.formula,
    ' ' .. verdict,
    instance and ' in ' .. instance or '',
    outcome.vacuous and (', but only because %s never happens where it counts'):format(outcome.trigger) or '',
    outcome.stale and ' (stale: the model has changed)' or '',
  })
end

---@param run LtlCounterexample
---@param number integer from 0
---@return string
local function describe(run, number)
  local step = run.steps[number + 1]
  local parts = { ('step %d:'):format(number) }
  if step.statement then
    table.insert(parts, ('%s %s;'):format(step.process, step.statement))
  end
  for _, name in ipairs(run.variables) do
    local shown = name == '_process_selector_' and 'moves next' or name
    table.insert(parts, ('%s = %s'):format(shown, step.values[name] or '?'))
  end
  if number == run.lost_at then
    table.insert(parts, run.cycle_start and '<- what is demanded here never comes' or '<- the property is lost here')
  end
  if number == run.cycle_start then
    table.insert(parts, '<- the steps from here on repeat for ever')
  end
  return table.concat(parts, '  ')
end

---@param outcome LtlOutcome
---@param buffer integer
local function list(outcome, buffer)
  local items = {}
  ---@param place LtlPlace?
  ---@param text string
  local function add(place, text)
    place = place or outcome
    local is_own = place.file == outcome.file
    table.insert(items, {
      bufnr = is_own and buffer or nil,
      filename = not is_own and place.file or nil,
      lnum = place.line,
      text = text,
    })
  end
  add(nil, ('%s. %s'):format(headline(outcome), outcome.why))
  for _, problem in ipairs(outcome.problems) do
    add(problem.place, problem.message)
  end
  local run, current = outcome.counterexample, 1
  for index, step in ipairs(run and run.steps or {}) do
    ---@cast run LtlCounterexample
    add(step.place, describe(run, index - 1))
    current = index - 1 == run.lost_at and #items or current
  end
  vim.fn.setloclist(0, {}, ' ', { title = headline(outcome), items = items, idx = current })
  vim.cmd.lopen()
end

---@param client vim.lsp.Client
---@param buffer integer
---@param command string
local function on_file(client, buffer, command)
  client:exec_cmd({ title = command, command = command, arguments = { { uri = vim.uri_from_bufnr(buffer) } } })
end

--- Neovim 0.11 does not ask for lenses by itself, so we do whenever they may have changed.
---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local function refresh()
    if vim.api.nvim_buf_is_loaded(buffer) and not client:is_stopped() then
      local document = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
      client:request('textDocument/codeLens', document, vim.lsp.codelens.on_codelens, buffer)
    end
  end
  local group = vim.api.nvim_create_augroup(('ltl-analyzer-lenses-%d'):format(buffer), {})
  local edits = { 'BufEnter', 'TextChanged', 'InsertLeave', 'BufWritePost' }
  vim.api.nvim_create_autocmd(edits, { group = group, buffer = buffer, callback = refresh })
  vim.api.nvim_create_autocmd('User', { group = group, pattern = 'LtlVerdict', callback = refresh })
  refresh()

  vim.api.nvim_buf_create_user_command(buffer, 'LtlCheck', function()
    on_file(client, buffer, 'ltl-analyzer.check')
  end, { desc = 'Check all properties of this model on NuSMV, SPIN or TLC' })
  vim.api.nvim_buf_create_user_command(buffer, 'LtlCancel', function()
    on_file(client, buffer, 'ltl-analyzer.cancelCheck')
  end, { desc = 'Cancel the checks of this model' })
end

--- The handler of `workspace/codeLens/refresh`.
---@return vim.NIL
function M.refresh()
  vim.api.nvim_exec_autocmds('User', { pattern = 'LtlVerdict', modeline = false })
  return vim.NIL
end

--- Carries out the lens that shows a verdict.
---@param command lsp.Command
---@param context { bufnr: integer, client_id: integer }
function M.show(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  client:request('ltl-analyzer/verdict', command.arguments[1], function(_, outcome)
    if outcome then
      list(outcome, context.bufnr)
    end
  end, context.bufnr)
end

return M
