-- Every step of an agent's live state, each atomic with the messages that tell of it.
--
-- KEYS[1] is a hash, and the name of the agent's channel. It holds each field of the state as JSON, and:
--   epoch        another each time that the hash is made anew
--   count        of all messages; each is published as "epoch count json"
--   seq, ts      of the last push
--   state_at, text_at   the seq of the last push that set each
--   text_until   when the text ends, in milliseconds
--   audio_seq, audio_open, audio_version, lip_sync   the newest audio sequence
-- KEYS[2] lists the last pushes' messages.
-- ARGV is the step, an epoch in case one is needed, the time in milliseconds, and the step's own arguments.
local key, history = KEYS[1], KEYS[2]
local step, now = ARGV[1], ARGV[3]
local given = { unpack(ARGV, 4) }
local HISTORY, KEPT_SECONDS = 200, 86400
local FIELDS = { 'state', 'emotion', 'intensity', 'text', 'text_duration', 'look', 'head', 'gesture', 'progress' }
local AT_FIRST = { state = '"idle"', emotion = '"neutral"', intensity = '1.0' }

local function get(name, fallback)
  return redis.call('HGET', key, name) or fallback
end

local function increment(name)
  return string.format('%d', redis.call('HINCRBY', key, name, 1))
end

local function publish(message)
  redis.call('PUBLISH', key, get('epoch') .. ' ' .. increment('count') .. ' ' .. message)
end

local function state()
  local parts = { '{"type":"state","seq":' .. get('seq', '0') .. ',"ts":' .. get('ts', '0') }
  for index, value in ipairs(redis.call('HMGET', key, unpack(FIELDS))) do
    parts[index + 1] = '"' .. FIELDS[index] .. '":' .. (value or AT_FIRST[FIELDS[index]] or 'null')
  end
  return table.concat(parts, ',') .. ',"text_at":' .. get('text_at', '0') .. '}'
end

-- Takes names and values in turn.
local function push(change)
  local seq = increment('seq')
  redis.call('HSET', key, 'ts', now)
  for index = 1, #change, 2 do
    local name, value = change[index], change[index + 1]
    if value == 'null' then
      redis.call('HDEL', key, name)
    else
      redis.call('HSET', key, name, name == 'gesture' and '{"at":' .. seq .. ',' .. value:sub(2) or value)
    end
    if name == 'state' or name == 'text' then
      redis.call('HSET', key, name .. '_at', seq)
    elseif name == 'text_duration' and value == 'null' then
      redis.call('HDEL', key, 'text_until')
    elseif name == 'text_duration' then
      redis.call('HSET', key, 'text_until', string.format('%.0f', now + 1000 * value))
    end
  end
  local message = state()
  redis.call('RPUSH', history, message)
  redis.call('LTRIM', history, -HISTORY, -1)
  publish(message)
  return message
end

local function begin()
  local seq = increment('audio_seq')
  redis.call('HSET', key, 'audio_open', '1', 'lip_sync', '')
  publish('{"type":"audio-seq","seq":' .. seq .. '}')
  return seq
end

local function finish(message)
  redis.call('HSET', key, 'audio_open', '0', 'lip_sync', '')
  publish(message)
end

local steps = {}

function steps.read()
  return { get('epoch'), get('count', '0'), state() }
end

function steps.snapshot()
  return { get('epoch'), get('count', '0'), state(), unpack(redis.call('LRANGE', history, 0, -1)) }
end

function steps.push()
  return { push(given) }
end

function steps.silence()
  if get('audio_seq') then
    finish('{"type":"audio-done","seq":' .. begin() .. '}')
  end
  return { push(given) }
end

function steps.settle()
  local change = get('text_at') == given[1] and { 'text', 'null', 'text_duration', 'null' } or {}
  if get('state_at') == given[1] then
    change = { 'state', 'null', unpack(change) }
  end
  if #change > 0 then
    push(change)
  end
  return {}
end

function steps.begin()
  local message = #given > 0 and push(given) or state()
  return { begin(), message }
end

function steps.tape()
  return { get('audio_seq', '0'), get('audio_open', '0'), get('audio_version', '0'), get('lip_sync', '') }
end

function steps.append()
  if get('audio_seq') ~= given[1] or get('audio_open') ~= '1' or get('audio_version', '0') ~= given[2] then
    return {}
  end
  redis.call('HSET', key, 'lip_sync', given[3])
  for index = 4, #given do
    publish(given[index])
  end
  return { increment('audio_version') }
end

function steps.finish()
  if get('audio_seq', '0') ~= given[1] then
    return {}
  end
  if get('audio_open') == '1' then
    finish(given[2])
  end
  return { given[1] }
end

if redis.call('HSETNX', key, 'epoch', ARGV[2]) == 1 then
  redis.call('DEL', history)
end
if tonumber(get('text_until', now)) < tonumber(now) then
  redis.call('HDEL', key, 'text', 'text_duration', 'text_until')
end
local result = steps[step]()
redis.call('EXPIRE', key, KEPT_SECONDS)
redis.call('EXPIRE', history, KEPT_SECONDS)
return result
