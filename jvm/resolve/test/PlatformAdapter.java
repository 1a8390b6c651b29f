package resolve.test;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Every engine of the JUnit Platform, Jupiter among them. */
final class PlatformAdapter implements Adapter {
  private final Launcher launcher = LauncherFactory.create();

  private static LauncherDiscoveryRequestBuilder select(Class<?> type) {
    return LauncherDiscoveryRequestBuilder.request().selectors(DiscoverySelectors.selectClass(type));
  }

  @Override
  public boolean accepts(Class<?> type) {
    TestPlan plan = launcher.discover(select(type).build());
    return plan.getRoots().stream().anyMatch(engine -> !plan.getChildren(engine).isEmpty());
  }

  @Override
  public void run(Class<?> suite, List<String> args, Results results) {
    JUnitArguments arguments = new JUnitArguments(args);
    PostDiscoveryFilter byMethod =
        test -> FilterResult.includedIf(arguments.admitsMethod(methodName(test.getSource()).orElse("")));
    LauncherDiscoveryRequestBuilder request =
        select(suite).configurationParameters(arguments.configuration).filters(byMethod);
    if (!arguments.includedTags.isEmpty()) request.filters(TagFilter.includeTags(arguments.includedTags));
    if (!arguments.excludedTags.isEmpty()) request.filters(TagFilter.excludeTags(arguments.excludedTags));
    launcher.execute(request.build(), new Listener(results));
  }

  private static Optional<String> methodName(Optional<TestSource> source) {
    return source.filter(MethodSource.class::isInstance).map(method -> ((MethodSource) method).getMethodName());
  }

  private static final class Listener implements TestExecutionListener {
    private final Results results;
    private final Map<String, Long> starts = new ConcurrentHashMap<>();
    private TestPlan plan;

    Listener(Results results) {
      this.results = results;
    }

    @Override
    public void testPlanExecutionStarted(TestPlan started) {
      plan = started;
    }

    @Override
    public void executionStarted(TestIdentifier node) {
      starts.put(node.getUniqueId(), System.nanoTime());
    }

    @Override
    public void executionSkipped(TestIdentifier node, String reason) {
      Set<TestIdentifier> children = plan.getChildren(node);
      if (children.isEmpty()) results.skipped(nameOf(node), reason);
      for (TestIdentifier child : children) {
        if (!starts.containsKey(child.getUniqueId())) executionSkipped(child, reason);
      }
    }

    @Override
    public void executionFinished(TestIdentifier node, TestExecutionResult result) {
      long millis = Results.millisSince(starts.get(node.getUniqueId()));
      Throwable thrown = result.getThrowable().orElse(null);
      switch (result.getStatus()) {
        case SUCCESSFUL:
          if (node.isTest()) results.passed(nameOf(node), millis);
          break;
        case ABORTED:
          executionSkipped(node, thrown == null ? null : thrown.getMessage());
          break;
        default:
          results.threw(nameOf(node), millis, thrown);
      }
    }

    /** The path below the engine and the suite, which themselves have no name. */
    private String nameOf(TestIdentifier node) {
      Optional<TestIdentifier> parent = plan.getParent(node);
      if (parent.flatMap(plan::getParent).isEmpty()) return node.isTest() ? node.getDisplayName() : "";
      String above = nameOf(parent.get());
      return above.isEmpty() ? node.getDisplayName() : above + " > " + node.getDisplayName();
    }
  }
}
