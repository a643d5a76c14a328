-- Edits a dialect and its programs in Neovim, as a user would, and checks what the buffers then hold.

local PATIENCE_MS = 60000

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 20), "gave up waiting for " .. what)
end

local function open(name, lines)
  if lines then
    vim.fn.writefile(lines, name)
  end
  vim.cmd("edit " .. name)
  wait_for("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end)
end

local function go_to(wanted)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V\\C" .. wanted, "c") > 0, "the buffer lacks " .. wanted)
end

local function ask(method, params)
  local answers = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS)
  local _, answer = next(answers)
  return assert(answer.result, vim.inspect(answer))
end

local function hover()
  return ask("hover", vim.lsp.util.make_position_params()).contents.value
end

local function errors(buffer)
  return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
end

local function wait_for_errors(buffer, count)
  wait_for(count .. " errors", function()
    return #errors(buffer) == count
  end)
end

local tests = {}

function tests.an_error_is_marked_past_wide_characters()
  open("wide.bqn", { "F←{𝕩+𝕨} ⌽ $" })
  wait_for_errors(0, 1)
  local found = errors(0)[1]
  assert(text():sub(found.col + 1, found.end_col) == "$", vim.inspect(found))
  vim.cmd("substitute/\\$/-/")
  wait_for_errors(0, 0)
  go_to("⌽")
  assert(hover():find("`⌽`", 1, true) == 1, hover())
end

function tests.a_quick_fix_mends_a_table()
  open("small.bg", { "𝕏 a", "FUN +", "", "𝕏:FUM→𝕏" })
  wait_for_errors(0, 1)
  go_to("FUM")
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", params)[1].edit, "utf-16")
  assert(text():find("𝕏:FUN→𝕏", 1, true), text())
  wait_for_errors(0, 0)
  assert(hover():find("strength 1", 1, true), hover())
  vim.lsp.buf.definition()
  wait_for("the jump to the declaration", function()
    return vim.fn.line(".") == 2
  end)
end

function tests.a_saved_table_refreshes_a_program_and_a_rename_keeps_it_working()
  open("sums.tally", { "1 2 plus 3" })
  local program = vim.api.nvim_get_current_buf()
  open("tally/tally.bg")
  vim.cmd("%substitute/^A:A→A@strand/⍝ &/ | write")
  wait_for_errors(program, 1)
  vim.cmd("%substitute/^⍝ \\zeA:A// | write")
  wait_for_errors(program, 0)

  go_to("F:MOD")
  vim.lsp.buf.rename("VERB")
  wait_for("the rename", function()
    return text():find("VERB:MOD→VERB", 1, true) ~= nil
  end)
  vim.cmd("wall")
  local printed = vim.fn.system({ "gerth", "run", "-d", "tally", "sums.tally" })
  assert(printed == "4 5\n", printed)
end

local failures = 0
for name, test in pairs(tests) do
  local passed, reason = pcall(test)
  io.stdout:write(passed and "\nok    " or "\nFAIL  ", name, passed and "" or ": " .. reason, "\n")
  failures = failures + (passed and 0 or 1)
end
vim.cmd(failures == 0 and "qall!" or "cquit!")
