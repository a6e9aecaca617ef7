require "graphql"
require "json"
require "pg"
require "webrick"

module Database
  CONNECTION = PG.connect
  LOCK = Mutex.new

  def self.row(sql, value)
    LOCK.synchronize { CONNECTION.exec_params(sql, [value]).first }
  rescue PG::Error => error
    raise GraphQL::ExecutionError, error.message.lines.first.strip
  end
end

class Item < GraphQL::Schema::Object
  field :name, String, null: true
end

class QueryType < GraphQL::Schema::Object
  field(:lookup, Item, null: true) { argument :id, Integer, required: true }

  def lookup(id:) = Database.row("select * from lookup($1)", id)
end

class MutationType < GraphQL::Schema::Object
  field(:add_entry, Integer, null: true) { argument :n, Integer, required: true }

  def add_entry(n:) = Database.row("select add_entry($1) as n", n)["n"].to_i
end

class Schema < GraphQL::Schema
  query QueryType
  mutation MutationType
  max_complexity 60
end

server = WEBrick::HTTPServer.new(
  BindAddress: "127.0.0.1",
  Port: ENV.fetch("PORT"),
  AccessLog: [],
  AcceptCallback: ->(socket) { socket.setsockopt(:TCP, :NODELAY, true) },
)
server.mount_proc("/graphql") do |request, response|
  payload = JSON.parse(request.body)
  response.content_type = "application/json"
  response.body = Schema.execute(payload["query"], variables: payload["variables"]).to_json
end
server.start
