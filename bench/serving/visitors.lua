-- For wrk: sends each request from another of many addresses, as a proxy in front would report them.
-- The arguments are pairs of a path and an Authorization header, which may be empty; they take turns.
local requests, turn = {}, 0

function init(arguments)
  for visitor = 0, 4095 do
    local pair = visitor * 2 % #arguments
    wrk.headers["Authorization"] = arguments[pair + 2] ~= "" and arguments[pair + 2] or nil
    wrk.headers["X-Forwarded-For"] = "198.18." .. math.floor(visitor / 256) .. "." .. visitor % 256
    requests[visitor] = wrk.format("GET", arguments[pair + 1])
  end
end

function request()
  turn = (turn + 1) % 4096
  return requests[turn]
end
