-- A diagnostic, a lens, a hover and the quick fix, with the set-up that users copy.
dofile("editors/neovim/wfa.lua")
vim.cmd.edit(vim.env.WFA_MODEL)

local function await(what, condition)
  assert(vim.wait(60000, condition, 20), what .. " did not come")
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local function warnings()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
end

await("the warning", function()
  return #warnings() == 2
end)
assert(warnings()[1].lnum == 3 and warnings()[1].message:find("`enter leave` has two values: 1 and 3", 1, true))
await("the lens", function()
  local lens = vim.lsp.codelens.get(vim.api.nvim_get_current_buf())[1]
  return lens and lens.command.title:find("not functional · determinizable", 1, true)
end)

vim.api.nvim_win_set_cursor(0, { 4, 11 })
vim.lsp.buf.hover()
await("the hover", function()
  local window = vim.b.lsp_floating_preview
  return window and text(vim.api.nvim_win_get_buf(window)):find("so tram is 2 ahead", 1, true)
end)

vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title:find("^Determinize")
  end,
})
await("the deterministic form", function()
  return text(0):find("bus+tram", 1, true) and #vim.diagnostic.get(0) == 0
end)
io.write("Neovim: passed\n")
