-- Statements and the links to them, on the site and in the PDF.
-- "> **Lemma 6.** ..." reads well in JupyterLab. Here it becomes a box with the anchor #lemma-6, a formula
-- with \tag{1} gets the anchor #equation-1, and every "Lemma 6" or "equation (1)" in the book becomes a link.

local KINDS = {}
for kind in ("Theorem Lemma Proposition Corollary Claim Conjecture Invariant Definition Algorithm Erratum Proof "
  .. "Exercise Example Remark"):gmatch("%a+") do KINDS[kind] = kind end
local PLURALS = { Corollaries = "Corollary", Errata = "Erratum" }
local pdf = quarto.doc.is_format("typst")

local function anchor(kind, number)
  return (kind .. "-" .. number):lower():gsub("′", "-prime"):gsub("%.", "-")
end

-- The number at the start of a word, such as 6, R6, A or A′.
local function number_in(word)
  return word:match("^%u′") or word:match("^%u?%d+%f[%W]") or word:match("^%u%f[%W]")
end

-- For each anchor, the chapter that has it. Only the book's numbered folders count, so the tour may restate a theorem.
local function read_homes()
  local homes, top = {}, quarto.project.directory
  for _, folder in ipairs(top and pandoc.system.list_directory(top) or {}) do
    local names = folder:match("^%d+_[^.]*$") and pandoc.system.list_directory(top .. "/" .. folder) or {}
    table.sort(names)
    for _, name in ipairs(names) do
      if name:match("%.ipynb$") then
        local path = folder .. "/" .. name
        for line in io.lines(top .. "/" .. path) do
          if #line < 2000 then  -- longer ones are pictures
            local kind, rest = line:match('^ *"> %*%*(%a+) (.*)')
            local tag = line:match("\\tag{([%w.]+)}")
            local number = KINDS[kind] and kind ~= "Exercise" and number_in(rest)
            if number then homes[anchor(kind, number)] = "/" .. path end
            if tag then homes[anchor("equation", tag)] = "/" .. path end
          end
        end
      end
    end
  end
  return homes
end

local here = {}  -- the anchors of this document

local function claim(id)
  if here[id] then return "" end
  here[id] = true
  return id
end

local function box(quote)
  local head = quote.content[1] and quote.content[1].t == "Para" and quote.content[1].content[1]
  if not (head and head.t == "Strong") then return end
  local kind, rest = pandoc.utils.stringify(head):match("^(%a+) ?(.*)")
  if not KINDS[kind] then return end
  local number = number_in(rest)
  quote.content[1].content[1] = pandoc.Span(head, { class = number and "statement-head is-numbered" or "statement-head" })
  local restated = here["chapter-tour"] and not here["chapter-1-problem-index"]  -- in the PDF's tour
  local id = number and not restated and claim(anchor(kind, number)) or ""
  if not pdf then return pandoc.Div(quote.content, pandoc.Attr(id, { "statement", "is-" .. kind:lower() })) end
  quote.content:insert(1, pandoc.RawBlock("typst", '#statement("' .. kind .. '")['))
  quote.content:insert(pandoc.RawBlock("typst", id == "" and "]" or "] <" .. id .. ">"))
  return quote.content
end

local function numbered_formula(formula)
  local tag = formula.text:match("\\tag{([%w.]+)}")
  if not tag then return end
  local id = claim(anchor("equation", tag))
  if not pdf then return pandoc.Span(formula, { id = id }) end
  formula.text = formula.text:gsub("\\tag{[%w.]+}", "")
  local close = id == "" and "]" or "] <" .. id .. ">"
  return { pandoc.RawInline("typst", '#tagged("(' .. tag .. ')")['), formula, pandoc.RawInline("typst", close) }
end

local function link_mentions(homes)
  local function link(words, id)
    local target = here[id] and "" or homes[id]
    return target and pandoc.Link(words, target .. "#" .. id, "", { class = "mention" })
  end
  return function(inlines)
    local result, kind, many = pandoc.Inlines {}, nil, false
    for _, inline in ipairs(inlines) do
      local word = inline.t == "Str" and inline.text or ""
      local label = kind == "equation" and word:match("^%([%w.]+%)") or kind and kind ~= "equation" and number_in(word)
      local found = label and link(label, anchor(kind, label:match("^%(?(.-)%)?$")))
      if found then
        if not many then  -- the link takes in the word before the number
          local space, before, name = result:remove(), result:remove().text:match("^(.-)(%a+)$")
          found.content = { pandoc.Str(name), space, pandoc.Str(label) }
          result:insert(pandoc.Str(before))
          kind = nil
        end
        result:extend { found, pandoc.Str(word:sub(#label + 1)) }
        if not (word == label or word == label .. ",") then kind = nil end
      else
        result:insert(inline)
        if not (inline.t == "Space" or inline.t == "SoftBreak" or many and (word == "and" or word == "to")) then
          local name = word:match("%a+$") or ""
          local one = PLURALS[name] or name:gsub("s$", "")
          kind, many = KINDS[one] or one:lower() == "equation" and "equation" or nil, one ~= name
        end
      end
    end
    return result
  end
end

function Pandoc(doc)
  if quarto.doc.is_format("gfm") then return end
  local note = function(element) here[element.identifier] = true end
  doc = doc:walk { traverse = "topdown", Header = note, Span = note, BlockQuote = box }
  doc = doc:walk { Math = numbered_formula }
  local leave = function(element) return element, false end
  doc.blocks = doc.blocks:walk {
    traverse = "topdown", Inlines = link_mentions(pdf and {} or read_homes()), Link = leave, Header = leave, Image = leave,
    Div = function(div) if div.classes:includes("hidden") then return div, false end end,  -- Quarto's menus
    Span = function(span) if span.classes:includes("is-numbered") then return span, false end end,
  }
  if not pdf then return doc end
  doc = doc:walk { Table = function(grid)  -- Typst finds better widths than the dashes in Markdown give
    grid.colspecs = grid.colspecs:map(function(column) return { column[1] } end)
    return grid
  end }
  -- A Typst label marks whatever stands before it, so an empty anchor needs something of its own to mark.
  doc = doc:walk { Span = function(span)
    if #span.content == 0 and span.identifier ~= "" then span.content = { pandoc.RawInline("typst", "#box()") } end
    return span
  end }
  -- Typst stops at a link to anything that the PDF lacks, so such a link becomes its text.
  return doc:walk { Link = function(link)
    for id in link.target:gmatch("#([^#]+)") do
      if here[id] and not link.target:match("^%a+:") then link.target = "#" .. id return link end
    end
    if not link.target:match("^%a+:") then return link.content end
  end }
end
