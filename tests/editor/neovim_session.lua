-- What a user does in Neovim, with editors/neovim.lua as the configuration. Prints what it sees.
local seen = {}

local function await_findings(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10), "no findings")
  return vim.diagnostic.get(0)
end

local function ask(method, line, text)
  local column = vim.fn.getline(line):find(text, 1, true)
  vim.api.nvim_win_set_cursor(0, { line, column - 1 })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))).result
end

local function session()
  vim.cmd("edit uart.rx.h")
  local found = await_findings(1)[1]
  seen.underlined = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  seen.message = found.message

  seen.completions = vim.tbl_map(function(item) return item.label end, ask("completion", 2, "nmae"))
  vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { "name" })
  await_findings(0)
  seen.hover = ask("hover", 2, "name").contents.value

  vim.fn.writefile({ '{"regs":[{"title":"a"}]}' }, "regs.json")
  seen.after_data = await_findings(1)[1].message

  vim.lsp.util.jump_to_location(ask("definition", 3, "tail")[1], "utf-16")
  seen.jumped_to = vim.fn.expand("%:t")
end

local ok, problem = pcall(session)
io.stdout:write(vim.fn.json_encode(ok and seen or { problem = problem }))
vim.cmd("qall!")
