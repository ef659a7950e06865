-- A stack with three mistakes in it.
local Stack = {}

function Stack.new(...)
  return setmetatable({ items = { ... } }, { __index = Stack }
end

function Stack:push(item)
  self.items[#self.items + 1] = = item
end

local function drain(stack, visit)
  while #stack.items > 0
    visit(table.remove(stack.items))
  end
end
