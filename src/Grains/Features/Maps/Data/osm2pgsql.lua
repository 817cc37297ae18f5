-- What Lada keeps of OpenStreetMap. This decides what a thing is and from which zoom it shows; Styles/ decides its look.
-- A change here takes effect at the next import. Ids are osm2pgsql's combined ones: ways are negative, relations below -10^17.

local schema = os.getenv('LADA_OSM_SCHEMA')

local function define(name, columns)
  table.insert(columns, { column = 'geom', type = 'geometry', not_null = true })
  return osm2pgsql.define_table({ name = name, schema = schema, ids = { type = 'any', id_column = 'id' }, columns = columns })
end

local shapes = define('shapes', {
  { column = 'size', type = 'real', not_null = true },
  { column = 'min_zoom', type = 'int2', not_null = true },
  { column = 'level', type = 'int2', not_null = true },
  { column = 'flags', type = 'int2', not_null = true },
  { column = 'kind', type = 'text', not_null = true },
  { column = 'name', type = 'text' },
  { column = 'latin', type = 'text' },
  { column = 'ref', type = 'text' },
})

local labels = define('labels', {
  { column = 'size', type = 'real', not_null = true },
  { column = 'min_zoom', type = 'int2', not_null = true },
  { column = 'kind', type = 'text', not_null = true },
  { column = 'name', type = 'text' },
  { column = 'latin', type = 'text' },
})

local coastlines = define('coastlines', {})

local places = define('places', {
  { column = 'weight', type = 'real', not_null = true },
  { column = 'rank', type = 'int2', not_null = true },
  { column = 'class', type = 'text', not_null = true },
  { column = 'type', type = 'text', not_null = true },
  { column = 'name', type = 'text' },
  { column = 'aliases', type = 'text' },
  { column = 'number', type = 'text' },
  { column = 'street', type = 'text' },
  { column = 'postcode', type = 'text' },
  { column = 'city', type = 'text' },
  { column = 'country_code', type = 'text' },
})

-- Each entry is "kind first-zoom tag-values". With no values, the kind is the value; * stands for any other.
local function kinds(entries)
  local found = {}
  for _, entry in ipairs(entries) do
    local kind, zoom, values = entry:match('^(%S+) (%d+) ?(.*)$')
    for value in (values == '' and kind or values):gmatch('%S+') do
      found[value] = { kind = kind, zoom = tonumber(zoom) }
    end
  end
  return found
end

-- Of an object's keys, the first in each list counts.
local AREAS = {
  { 'building', kinds({ 'landmark 14 church cathedral chapel mosque synagogue temple castle train_station', 'building 14 *' }) },
  { 'natural', kinds({ 'water 3' }) },
  { 'waterway', kinds({ 'water 3 riverbank dock', 'pier 14 dam' }) },
  { 'leisure', kinds({
    'pool 16 swimming_pool', 'park 10 park garden common dog_park golf_course', 'pitch 14 pitch track',
    'sport 12 sports_centre stadium playground water_park',
  }) },
  { 'amenity', kinds({
    'parking 14', 'school 12 school university college kindergarten', 'hospital 12 hospital clinic', 'cemetery 12 grave_yard',
  }) },
  { 'aeroway', kinds({ 'airport 10 aerodrome', 'apron 12 apron helipad' }) },
  { 'man_made', kinds({ 'pier 13 pier breakwater groyne', 'deck 15 bridge' }) },
  { 'landuse', kinds({
    'water 3 reservoir basin', 'forest 5', 'residential 8', 'commercial 10 commercial retail',
    'industrial 10 industrial railway garages quarry landfill construction brownfield port',
    'farmland 9 farmland farmyard greenhouse_horticulture', 'orchard 10 orchard vineyard plant_nursery allotments',
    'grass 10 grass meadow village_green', 'park 10 recreation_ground', 'cemetery 12',
  }) },
  { 'natural', kinds({
    'forest 5 wood', 'glacier 5', 'scrub 9 scrub heath', 'grass 9 grassland fell', 'rock 9 bare_rock scree shingle',
    'sand 8 sand beach dune', 'wetland 9 wetland mud',
  }) },
  { 'tourism', kinds({ 'park 12 zoo theme_park camp_site caravan_site' }) },
  { 'highway', kinds({ 'square 14 pedestrian footway service platform' }) },
  { 'railway', kinds({ 'pier 16 platform' }) },
}

local LINES = {
  { 'highway', kinds({
    'motorway 5', 'trunk 6', 'primary 8', 'secondary 9', 'tertiary 11',
    'motorway_link 11', 'trunk_link 11', 'primary_link 12', 'secondary_link 13', 'tertiary_link 13',
    'street 12 residential unclassified road', 'street 13 living_street busway', 'pedestrian 14', 'service 14 service raceway',
    'track 14', 'cycleway 14', 'path 14 path bridleway', 'footway 15', 'steps 16',
  }) },
  { 'railway', kinds({ 'rail 8 rail narrow_gauge', 'tram 13 tram light_rail funicular monorail preserved', 'subway 14' }) },
  { 'waterway', kinds({ 'river 8', 'canal 11', 'stream 13', 'ditch 15 ditch drain', 'jetty 15 dam weir' }) },
  { 'aeroway', kinds({ 'runway 11', 'taxiway 13' }) },
  { 'aerialway', kinds({ 'lift 13 cable_car gondola chair_lift mixed_lift drag_lift t-bar j-bar platter' }) },
  { 'route', kinds({ 'ferry 10' }) },
  { 'man_made', kinds({ 'jetty 15 pier breakwater groyne' }) },
  { 'natural', kinds({ 'cliff 15' }) },
  { 'barrier', kinds({ 'wall 17 wall city_wall retaining_wall', 'hedge 17' }) },
}

local POINTS = {
  { 'aeroway', kinds({ 'airport 11 aerodrome', 'heliport 16' }) },
  { 'railway', kinds({ 'station 13', 'station 14 halt', 'tram_stop 16' }) },
  { 'natural', kinds({ 'peak 13 peak volcano', 'bay 14' }) },
  { 'historic', kinds({ 'castle 15 castle fort ruins', 'monument 17 monument memorial' }) },
  { 'amenity', kinds({
    'hospital 15', 'university 15 university college', 'worship 16 place_of_worship monastery', 'school 16', 'townhall 16',
    'theatre 16', 'cinema 16', 'casino 16', 'library 16', 'police 16', 'fire_station 16', 'fuel 16', 'ferry_terminal 15',
    'bus_stop 16 bus_station', 'parking 17', 'post_office 17', 'pharmacy 17', 'doctors 17 doctors clinic dentist', 'bank 17',
    'restaurant 17', 'cafe 17 cafe ice_cream', 'fast_food 17', 'bar 17 bar pub biergarten nightclub', 'school 17 kindergarten',
    'toilets 18', 'drinking_water 18', 'charging_station 18',
  }) },
  { 'tourism', kinds({
    'museum 16 museum gallery', 'zoo 15', 'hut 14 alpine_hut', 'viewpoint 16', 'camp_site 16 camp_site caravan_site',
    'attraction 16 attraction theme_park aquarium', 'hotel 17 hotel motel hostel guest_house',
  }) },
  { 'shop', kinds({ 'supermarket 16 supermarket mall department_store', 'supermarket 17 convenience', 'bakery 17', 'shop 18 *' }) },
  { 'leisure', kinds({ 'stadium 15', 'swimming 16 water_park', 'playground 17', 'marina 16' }) },
  { 'highway', kinds({ 'bus_stop 17' }) },
  { 'man_made', kinds({ 'lighthouse 15' }) },
}

local SETTLEMENTS = kinds({
  'state 5 state province', 'city 6', 'town 9', 'village 12', 'suburb 13 suburb borough', 'island 14 island islet',
  'hamlet 14 hamlet quarter', 'hamlet 15 neighbourhood', 'locality 16 locality isolated_dwelling farm square',
})

-- An area's name is written once it covers this many pixels, in the manner of one of these kinds.
local NAMED_AREA_PIXELS = 3000
local AREA_NAMES = {
  water = 'lake', glacier = 'lake', forest = 'green', park = 'green', grass = 'green', scrub = 'green', wetland = 'green',
  cemetery = 'green', sport = 'green', orchard = 'green', residential = 'site', commercial = 'site', industrial = 'site',
  square = 'site', sand = 'site', building = 'site', landmark = 'site',
}

-- Nominatim's ranks: the lower, the larger.
local RANKS = {
  country = 4, state = 8, province = 8, region = 10, county = 12, municipality = 14, city = 16, town = 16, village = 16,
  borough = 18, suburb = 20, hamlet = 20, quarter = 22, neighbourhood = 22, island = 22, islet = 22, isolated_dwelling = 22, farm = 22,
}
local WEIGHTS = { country = 0.9, state = 0.7, province = 0.7, city = 0.7, town = 0.6, village = 0.5, suburb = 0.45, hamlet = 0.4 }
local CLASSES = {
  'place', 'amenity', 'tourism', 'historic', 'shop', 'leisure', 'aeroway', 'railway', 'highway', 'natural', 'waterway', 'office',
  'craft', 'healthcare', 'aerialway', 'mountain_pass', 'man_made', 'landuse', 'building',
}
local ALIASES = { 'alt_name', 'short_name', 'official_name', 'loc_name', 'old_name', 'int_name' }

local BRIDGE, TUNNEL, ONE_WAY = 1, 2, 4
local METRES_PER_PIXEL = 156543.03

-- Long lines are stored in pieces, so that a tile reads only those near it.
local LONGEST_PIECE = 10000

local function is_set(value)
  return value ~= nil and value ~= 'no'
end

local function classify(tags, lists)
  for _, list in ipairs(lists) do
    local value = tags[list[1]]
    local found = is_set(value) and (list[2][value] or list[2]['*'])
    if found then
      return found.kind, found.zoom
    end
  end
end

local function zoom_for(area, pixels)
  return math.max(0, math.min(20, math.ceil(math.log(METRES_PER_PIXEL * math.sqrt(pixels / math.max(area, 0.01))) / math.log(2))))
end

local function number_in(text)
  return text and tonumber((text:gsub('[ ,]', '')):match('^-?%d+') or '')
end

local function latin_name(tags)
  local name = tags['name:en'] or tags.int_name
  return name ~= tags.name and name or nil
end

local function add_label(tags, kind, zoom, size, point)
  labels:insert({ kind = kind, min_zoom = zoom, size = size, name = tags.name, latin = latin_name(tags), geom = point })
end

local function add_settlement(tags, point)
  local found = SETTLEMENTS[tags.place]
  local people, zoom = math.min(number_in(tags.population) or 0, 1e9), found.zoom
  local is_capital = (tags.capital == 'yes' or tags.capital == '2') and (found.kind == 'city' or found.kind == 'town')
  if found.kind == 'city' then
    zoom = (people >= 3e6 or is_capital and people >= 5e5) and 4 or (people >= 5e5 or is_capital) and 5 or zoom
  elseif found.kind == 'town' then
    zoom = is_capital and 7 or people >= 3e4 and 8 or zoom
  elseif found.kind == 'village' and people >= 2000 then
    zoom = 11
  end
  add_label(tags, is_capital and 'capital' or found.kind, zoom, people, point)
end

-- Returns whether the object has got a symbol. The point is a function, as few areas need theirs.
local function add_labels(tags, area, point)
  local kind, zoom = classify(tags, POINTS)
  local is_private = tags.access == 'private' or tags.access == 'no'
  if kind == 'parking' and area > 6000 then
    zoom = 16
  end
  local has_symbol = kind ~= nil and not (is_private and (kind == 'parking' or kind == 'playground'))
  if has_symbol then
    add_label(tags, kind, zoom, kind == 'peak' and math.min(number_in(tags.ele) or 0, 9000) or area, point())
  end
  if tags['addr:housenumber'] then
    labels:insert({ kind = 'number', min_zoom = 18, size = area, name = tags['addr:housenumber'], geom = point() })
  end
  return has_symbol
end

local function aliases_of(tags)
  local names = {}
  for key, value in pairs(tags) do
    if value ~= tags.name and key:match('^name:%l%l%l?$') then
      names[#names + 1] = value
    end
  end
  table.sort(names)
  for _, key in ipairs(ALIASES) do
    names[#names + 1] = tags[key]
  end
  return #names > 0 and table.concat(names, ';') or nil
end

local function add_place(tags, geom, is_line)
  local row = { class = 'place', type = 'house', rank = 30, weight = 0.1, geom = geom }
  local level = tags.boundary == 'administrative' and not is_line and geom:area() > 0 and number_in(tags.admin_level)
  if level and level >= 2 and level <= 12 then
    row.class, row.type, row.rank, row.weight = 'boundary', 'administrative', level * 2, 0.95 - level * 0.06
    row.country_code = level == 2 and tags['ISO3166-1'] and tags['ISO3166-1']:lower() or nil
  else
    for _, key in ipairs(CLASSES) do
      if is_set(tags[key]) then
        row.class, row.type, row.weight = key, tags[key], tags.name and 0.15 or 0.1
        break
      end
    end
    if tags.place then
      row.rank = RANKS[tags.place] or 25
      row.weight = (WEIGHTS[tags.place] or 0.3) + math.log(math.max(1, math.min(number_in(tags.population) or 1, 1e9))) / 200
    elseif row.class == 'highway' and (is_line or tags.highway == 'pedestrian') then
      row.rank, row.weight = 26, 0.25
    elseif row.class == 'natural' or row.class == 'waterway' then
      row.rank, row.weight = 25, 0.22
    elseif tags.highway == 'bus_stop' or tags.tourism == 'information' then
      row.weight = 0.05
    end
  end
  if not tags['addr:housenumber'] and (not tags.name or row.type == 'house') then
    return
  end
  row.weight = row.weight + ((tags.wikidata or tags.wikipedia) and row.rank ~= 26 and 0.04 or 0)
  row.name, row.aliases = tags.name, aliases_of(tags)
  row.number, row.street = tags['addr:housenumber'], tags['addr:street'] or tags['addr:place']
  row.postcode, row.city = tags['addr:postcode'] or tags.postal_code, tags['addr:city']
  places:insert(row)
end

local function inner_point(area)
  local largest
  for part in area:geometries() do
    largest = (not largest or part:area() > largest:area()) and part or largest
  end
  return largest:pole_of_inaccessibility()
end

local function add_area(tags, geom)
  if geom:is_null() then
    return
  end
  geom = geom:transform(3857)
  local area, point = geom:area(), nil
  local function middle()
    point = point or inner_point(geom)
    return point
  end
  local kind, zoom = classify(tags, AREAS)
  local is_hidden = tags.location == 'underground' or tags.parking == 'underground' or kind ~= 'water' and is_set(tags.tunnel)
  if kind and not is_hidden then
    shapes:insert({ kind = kind, min_zoom = math.max(zoom, zoom_for(area, 3)), size = area, level = 0, flags = 0, geom = geom })
  end
  if not add_labels(tags, area, middle) and tags.name then
    local manner = (tags.place == 'island' or tags.place == 'islet') and 'island'
      or (tags.leisure == 'nature_reserve' or tags.boundary == 'national_park') and 'green'
      or tags.water ~= 'river' and tags.waterway ~= 'riverbank' and AREA_NAMES[kind]
    if manner then
      add_label(tags, manner, math.max(tags.building and 17 or 5, zoom_for(area, NAMED_AREA_PIXELS)), area, middle())
    end
  end
  add_place(tags, geom, false)
end

local function add_line(tags, geom)
  local kind, zoom = classify(tags, LINES)
  if not kind then
    return
  end
  local is_bridge = is_set(tags.bridge)
  local is_tunnel = is_set(tags.tunnel) or tags.covered == 'yes' or is_set(tags.indoor)
  local layer = math.max(-5, math.min(5, number_in(tags.layer) or 0))
  if tags.service and (kind == 'rail' or kind == 'tram') then
    kind, zoom = 'siding', 14
  elseif kind == 'service' and (tags.service == 'driveway' or tags.service == 'parking_aisle') then
    kind, zoom = 'driveway', 16
  elseif tags.footway == 'sidewalk' or tags.footway == 'crossing' or kind == 'footway' and is_tunnel then
    zoom = 18
  end
  local is_one_way = tags.highway and tags.oneway == 'yes'
  shapes:insert({
    kind = kind, min_zoom = zoom, size = 0, name = tags.name, latin = latin_name(tags), ref = tags.highway and tags.ref, geom = geom,
    level = is_bridge and math.max(layer, 1) or is_tunnel and math.min(layer, -1) or 0,
    flags = (is_bridge and BRIDGE or is_tunnel and TUNNEL or 0) + (is_one_way and ONE_WAY or 0),
  })
end

local function add_boundary(tags, lines)
  local level = number_in(tags.admin_level) or 99
  local kind, zoom = 'town_border', 13
  if level == 2 then
    kind, zoom = 'country_border', 9
  elseif level == 4 then
    kind, zoom = 'state_border', 5
  elseif level < 5 or level > 8 then
    return
  end
  for piece in lines:transform(3857):segmentize(LONGEST_PIECE):geometries() do
    shapes:insert({ kind = kind, min_zoom = zoom, size = 0, level = 0, flags = 0, geom = piece })
  end
end

function osm2pgsql.process_node(node)
  local tags = node.tags
  if next(tags) == nil then
    return
  end
  local point = node:as_point()
  if SETTLEMENTS[tags.place] and tags.name then
    add_settlement(tags, point)
  else
    add_labels(tags, 0, function() return point end)
  end
  add_place(tags, point, false)
end

function osm2pgsql.process_way(way)
  local tags = way.tags
  if next(tags) == nil then
    return
  end
  if tags.natural == 'coastline' then
    coastlines:insert({ geom = way:as_linestring() })
  end
  local is_ring_road = (tags.highway or tags.railway and tags.railway ~= 'platform') and tags.area ~= 'yes'
  if way.is_closed and tags.area ~= 'no' and not is_ring_road then
    add_area(tags, way:as_polygon())
    if tags.barrier then
      add_line({ barrier = tags.barrier }, way:as_linestring())
    end
  else
    add_line(tags, way:as_linestring())
    add_place(tags, way:as_linestring(), true)
  end
end

function osm2pgsql.process_relation(relation)
  local tags = relation.tags
  if tags.type == 'multipolygon' or tags.type == 'boundary' then
    add_area(tags, relation:as_multipolygon())
    if tags.boundary == 'administrative' then
      add_boundary(tags, relation:as_multilinestring())
    end
  end
end
