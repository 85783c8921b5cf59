-- For wrk: sends each request from another of many visitors' addresses, as a proxy in front would report them.
local requests, turn = {}, 0

function init()
  for visitor = 0, 4095 do
    wrk.headers["X-Forwarded-For"] = "198.18." .. math.floor(visitor / 256) .. "." .. visitor % 256
    requests[visitor] = wrk.format()
  end
end

function request()
  turn = (turn + 1) % 4096
  return requests[turn]
end
