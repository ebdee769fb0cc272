-- For wrk: posts the file that its first argument names.
function init(arguments)
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/xml; charset=utf-8"
  wrk.body = io.open(arguments[1], "rb"):read("*a")
end
