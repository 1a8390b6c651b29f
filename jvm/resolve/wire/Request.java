package resolve.wire;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One line from the command, written like the query of a URL. A key may repeat. */
public final class Request {
  private final Map<String, List<String>> fields = new HashMap<>();

  Request(String line) {
    for (String field : line.split("&")) {
      String[] parts = field.split("=", 2);
      String value = URLDecoder.decode(parts[1], StandardCharsets.UTF_8);
      fields.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(value);
    }
  }

  public List<String> all(String key) {
    return fields.getOrDefault(key, List.of());
  }

  public String one(String key) {
    return all(key).get(0);
  }
}
