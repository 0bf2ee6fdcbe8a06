-- What surrounds a notebook on the site, and what turns the front page into the README.

local text = pandoc.utils.stringify

-- GitHub Actions sets these, so a fork's site links to the fork. Other builds have no such links.
local server, repository = os.getenv("GITHUB_SERVER_URL") or "https://github.com", os.getenv("GITHUB_REPOSITORY") or ""
local branch = os.getenv("GITHUB_REF_NAME") or "HEAD"

local function is_local(target) return not target:match("^%a+:") end

local function is_file(path)
  local file = io.open(path)
  if not file then return false end
  local _, is_folder = file:read(0)  -- a folder can be opened, but not read
  return file:close() and not is_folder
end

-- Publish files from outside the project, under site_libs/quarto-contrib/NAME/. Gives that folder's address.
local function publish(name, folder, files)
  local resources = files:map(function(file) return { name = file, path = folder .. "/" .. file } end)
  quarto.doc.add_html_dependency { name = name, version = "1", resources = resources }
  return quarto.project.offset .. "/site_libs/quarto-contrib/" .. name .. "-1/"
end

local function listed(folder, inside)
  return pandoc.List(pandoc.system.list_directory(folder .. "/" .. inside)):map(function(f) return inside .. "/" .. f end)
end

-- MathJax and the typeface come out of their pip packages, so that the site asks no other host for anything.
local function add_assets(page)
  publish("source-serif", page.font, listed(page.font, "files") .. { "LICENSE" })
  local mathjax = publish("mathjax", page.mathjax, listed(page.mathjax, "es5/output/chtml/fonts/woff-v2")
    .. { "LICENSE", "es5/tex-chtml.js", "es5/input/tex/extensions/boldsymbol.js" })
  quarto.doc.add_html_dependency { name = "book", version = "1", scripts = { "book.js", "search.js" }, stylesheets = { "fonts.css" } }
  quarto.doc.include_text("in-header", '<script defer src="' .. mathjax .. 'es5/tex-chtml.js"></script>')
  if page.live ~= "" then  -- the script finds the rest in live/, which docs/live/runtime.py adds to the site
    local live = publish("live", page.nbs .. "/_extensions/book", pandoc.List { "live.js" })
    quarto.doc.include_text("in-header", '<script type="module" src="' .. live .. 'live.js"></script>')
  end
end

-- A page that is no notebook, such as the 404 page, uses the typeface that the notebooks have published.
local function add_typeface()
  quarto.doc.add_html_dependency { name = "book", version = "1", stylesheets = { "fonts.css" } }
end

-- The address of a file, given by its path from the top of the project: as a copy on the site, and in the repository.
local function copy_of(page, path)
  local folder, file = path:match("^(.-)([^/]*)$")
  return publish("file-" .. path:gsub("%W", "-"), page.nbs .. "/../" .. folder, pandoc.List { file }) .. file
end

local function source_of(path) return ("%s/%s/blob/%s/%s"):format(server, repository, branch, path) end

local function masthead(page)
  local path = "nbs/" .. page.notebook
  local items = pandoc.List { '<a href="' .. copy_of(page, path) .. '" download>Download notebook</a>' }
  if repository ~= "" then
    items:insert('<a href="' .. source_of(path) .. '">Source</a>')
    items:insert(('<a href="https://mybinder.org/v2/gh/%s/%s?labpath=%s">Run on Binder</a>'):format(repository, branch, path))
  end
  if is_file(page.nbs .. "/shredlit.pdf") then
    items:insert('<a href="' .. quarto.project.offset .. '/shredlit.pdf">This edition as a PDF</a>')
  end
  if page.module ~= "" then
    items:insert('<span class="module" title="The cells marked “exported” make up this module">' .. page.module .. "</span>")
  end
  return pandoc.RawBlock("html", '<nav class="masthead" aria-label="About this page">' .. table.concat(items) .. "</nav>")
end

-- A part's page lists its chapters. With one of Quarto's listings, nbdev would render that page again for each chapter.
local function chapters(folder, part)
  local items, names = pandoc.List {}, pandoc.system.list_directory(folder)
  table.sort(names)
  for _, name in ipairs(names) do
    if name:match("^%d.*%.ipynb$") then
      local opening = pandoc.json.decode(pandoc.system.read_file(folder .. "/" .. name)).cells[1].source
      local title, summary = table.unpack(pandoc.read(table.concat(opening)).blocks)
      local link = pandoc.Link(title.content, name)
      items:insert(pandoc.Plain(pandoc.Inlines { link, " " } .. pandoc.utils.blocks_to_inlines { summary or pandoc.Plain {} }))
    end
  end
  local prefix = "--part: '" .. (part:match("^%d+") and part:match("^%d+") .. "." or "") .. "'"
  return #items > 0 and { pandoc.Div(pandoc.OrderedList(items), { class = "chapters", style = prefix }) } or {}
end

-- The path from the top of the project to which a link on this page leads.
local function resolved(page, target)
  local parts, from = pandoc.List {}, target:match("^/") and "" or pandoc.path.directory(page.notebook)
  for part in ("nbs/" .. from .. "/" .. target:gsub("#.*", "")):gmatch("[^/]+") do
    if part == ".." then parts:remove() elseif part ~= "." then parts:insert(part) end
  end
  return table.concat(parts, "/")
end

-- A link to a folder leads to its page. A file outside nbs/ has no page, nor has a notebook of the internals that is no
-- map. A link to such a file leads to the repository, which can show it, or else to a copy.
local function linked_file(page, link)
  if not is_local(link.target) then return link end
  if link.target:match("/$") then link.target = link.target .. "index.ipynb" end
  local path = resolved(page, link.target)
  local internal = path:match("^nbs/internals/.+/.+%.ipynb$") and not path:match("/index%.ipynb$")
  if (internal or not (path .. "/"):match("^nbs/")) and is_file(page.nbs .. "/../" .. path) then
    if repository ~= "" then return pandoc.Link(link.content, source_of(path), path, { class = "to-repository" }) end
    return pandoc.Link(link.content, copy_of(page, path), "Download " .. path, { class = "to-copy", download = "" })
  end
  return link
end

-- JupyterLab's anchor for a heading is its text with hyphens for spaces. Pandoc's is in lower case, without signs.
local function as_on_site(link)
  local path, heading = link.target:match("^([^#]*)#(.+)$")
  if heading and is_local(link.target) then
    heading = heading:gsub("%%(%x%x)", function(code) return string.char(tonumber(code, 16)) end)
    link.target = path .. "#" .. pandoc.read("# " .. heading).blocks[1].identifier
  end
  return link
end

local function is_statement(word, number)
  return word.t == "Str" and (word.text == "Theorem" or word.text == "Lemma") and number:match("^%u?%d*%p?$")
end

-- A browser would break the line between a formula and the comma after it, in "Lemma 6", or before the end of a proof.
local function keep_punctuation(inlines)
  for i = #inlines - 1, 1, -1 do
    local after = inlines[i + 1].t == "Str" and inlines[i + 1].text or ""
    local mark = inlines[i].t == "Math" and inlines[i].mathtype == "InlineMath" and after:match("^[.,;:?)]+")
    if mark then
      inlines[i], inlines[i + 1] = pandoc.Span({ inlines[i], mark }, { class = "unbroken" }), pandoc.Str(after:sub(#mark + 1))
    elseif inlines[i].t == "Space" and (after == "∎" or i > 1 and is_statement(inlines[i - 1], after)) then
      inlines[i] = pandoc.Str("\u{a0}")
    end
  end
  return inlines
end

-- MathJax 3 cannot break a line. So a display formula is set in pieces, which wrap as words do. It is cut outside all
-- brackets: after a \qquad by preference, or else before a relation, and before a + or - once the piece is long.
local RELATIONS = pandoc.List { "=", "<", ">", "\\le", "\\ge", "\\to", "\\sim", "\\approx", "\\longrightarrow" }
local DEPTHS = { ["\\left"] = 1, ["\\begin"] = 1, ["\\right"] = -1, ["\\end"] = -1, ["\\{"] = 1, ["\\}"] = -1 }
for opening, closing in ("{}()[]"):gmatch("(.)(.)") do DEPTHS[opening], DEPTHS[closing] = 1, -1 end

local function in_pieces(formula)
  if formula.mathtype ~= "DisplayMath" then return end
  local tag, tex = formula.text:match("\\tag{([%w.]+)}"), formula.text:gsub("\\tag{[%w.]+}", "")
  local clauses, pieces, piece, depth, at, last = pandoc.List {}, pandoc.List {}, "", 0, 1, ""
  local function cut(opening)
    if piece:match("%S") then pieces:insert(pandoc.Math("InlineMath", "\\displaystyle " .. piece)) end
    piece = opening
  end
  while at <= #tex do
    local token = tex:match("^\\%a+", at) or tex:match("^\\.", at) or tex:sub(at, at)
    local is_sign = (token == "+" or token == "-") and #piece > 20 and tex:sub(at + 1, at + 1) == " "
    if depth == 0 and last == " " and (is_sign or RELATIONS:includes(token)) and piece:match("%S") then cut("{}") end
    piece, depth, at, last = piece .. token, depth + (DEPTHS[token] or 0), at + #token, token
    if at > #tex or depth == 0 and (token == "\\qquad" or token == "\\quad") then
      cut("")
      clauses:insert(pandoc.Span(pieces, { class = "formula-clause" }))
      pieces = pandoc.List {}
    end
  end
  local number = tag and pandoc.Span("(" .. tag .. ")", { class = "formula-number" }) or nil
  return pandoc.Span({ pandoc.Span(clauses, { class = "formula-pieces" }), number }, { class = "formula" })
end

-- The README is the front page with its links from the top of the repository, and with "Get started" as its first section.
local function readme(doc)
  local function from_top(target)
    if target:sub(1, 1) == "#" then return target:lower() end
    return is_local(target) and ("nbs/" .. target):gsub("^nbs/%.%./", "") or target
  end
  local parts, part = { opening = pandoc.Blocks {}, first = pandoc.Blocks {}, rest = pandoc.Blocks {} }, "opening"
  for _, block in ipairs(doc.blocks) do
    if block.t == "Header" and block.level == 2 then part = block.identifier == "get-started" and "first" or "rest" end
    parts[part]:insert(block)
  end
  doc.blocks = pandoc.Blocks { pandoc.BlockQuote { pandoc.Para(doc.meta.description) } } .. parts.opening .. parts.first .. parts.rest
  return doc:walk {
    Link = function(link) link.target = from_top(link.target) return link end,
    CodeBlock = function(code) code.attributes["code-fold"] = nil return code end,
    Image = function(image) image.src = from_top(image.src) return image end,
  }
end

function Pandoc(doc)
  if quarto.doc.is_format("gfm") then return readme(doc) end
  if not doc.meta["book-page"] then return add_typeface() end
  local page = {}
  for key, value in pairs(doc.meta["book-page"]) do page[key] = text(value) end
  add_assets(page)
  doc = doc:walk {
    Link = function(link) return as_on_site(linked_file(page, link)) end,
    Image = function(image) image.attributes["fig-alt"] = image.attributes["fig-alt"] or text(image.caption) return image end,
    Code = function(code) if code.text:match("^%-%-%S+$") then code.classes:insert("option") end return code end,
    Inlines = keep_punctuation,
  }:walk { Math = in_pieces }
  local part = page.notebook:match("^(.+)/index%.ipynb$")
  doc.blocks = pandoc.Blocks { masthead(page) } .. doc.blocks .. (part and chapters(page.nbs .. "/" .. part, part) or {})
  return doc
end
