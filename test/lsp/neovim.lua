-- A session in Neovim, after the set-up of docs/editors.md. It prints what Neovim then knows, as JSON.
local function wait_for_marks(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10), "the marks did not come")
  return vim.tbl_map(function(mark)
    -- Neovim has turned the server's columns into bytes.
    return vim.api.nvim_buf_get_lines(0, mark.lnum, mark.lnum + 1, true)[1]:sub(mark.col + 1, mark.end_col)
  end, vim.diagnostic.get(0))
end

local function ask(method, params)
  params.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return answer.result
end

local seen = {}
vim.cmd("edit a.mx")
seen.opened = wait_for_marks(1)
local place = { line = 1, character = 0 }
local fix = ask("codeAction", { range = { start = place, ["end"] = place }, context = { diagnostics = {} } })[1]
vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
wait_for_marks(0)
seen.hover = ask("hover", { position = { line = 2, character = 0 } }).contents.value
vim.cmd("silent write")
seen.saved = wait_for_marks(1)
vim.cmd("edit b.dl")
seen.destructive = wait_for_marks(1)
io.stdout:write(vim.json.encode(seen))
