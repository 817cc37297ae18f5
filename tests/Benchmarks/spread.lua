-- Has wrk ask for the paths and ranges in a file in turn, and print its figures on one line.
local requests = {}
local last = 0

function init(arguments)
  for line in io.lines(arguments[1]) do
    local path, range = line:match("^(%S+) ?(.*)$")
    requests[#requests + 1] = wrk.format("GET", path, { Range = range ~= "" and "bytes=" .. range or nil })
  end
end

function request()
  last = last % #requests + 1
  return requests[last]
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format("figures %f %f %f %d\n",
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e3, latency:percentile(99) / 1e3,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
