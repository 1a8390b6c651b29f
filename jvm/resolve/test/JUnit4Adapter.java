package resolve.test;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import junit.framework.TestCase;
import org.junit.Ignore;
import org.junit.Test;
import org.junit.experimental.categories.Category;
import org.junit.experimental.runners.Enclosed;
import org.junit.runner.Description;
import org.junit.runner.JUnitCore;
import org.junit.runner.Request;
import org.junit.runner.RunWith;
import org.junit.runner.Runner;
import org.junit.runner.manipulation.Filter;
import org.junit.runner.manipulation.NoTestsRemainException;
import org.junit.runner.notification.Failure;
import org.junit.runner.notification.RunListener;

/** JUnit 4, and the JUnit 3 classes that it can run. */
final class JUnit4Adapter implements Adapter {
  @Override
  public boolean accepts(Class<?> type) {
    if (isRunByEnclosingClass(type)) return false;
    if (type.isAnnotationPresent(RunWith.class) || TestCase.class.isAssignableFrom(type)) return true;
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      for (Method method : level.getDeclaredMethods()) {
        if (method.isAnnotationPresent(Test.class)) return true;
      }
    }
    return false;
  }

  private static boolean isRunByEnclosingClass(Class<?> type) {
    RunWith outer = type.getEnclosingClass() == null ? null : type.getEnclosingClass().getAnnotation(RunWith.class);
    return outer != null && outer.value() == Enclosed.class;
  }

  @Override
  public void run(Class<?> suite, List<String> args, Results results) {
    Runner runner = Request.aClass(suite).getRunner();
    try {
      if (!args.isEmpty()) new Selection(new JUnitArguments(args)).apply(runner);
    } catch (NoTestsRemainException none) {
      return;
    }
    JUnitCore core = new JUnitCore();
    core.addListener(new Listener(suite.getName(), results));
    core.run(runner);
  }

  /** A tag is the full or simple name of a category. */
  private static final class Selection extends Filter {
    private final JUnitArguments arguments;

    Selection(JUnitArguments arguments) {
      this.arguments = arguments;
    }

    @Override
    public boolean shouldRun(Description test) {
      if (test.getMethodName() == null) return test.getChildren().stream().anyMatch(this::shouldRun);
      List<String> tags = new ArrayList<>(tagsOf(test.getAnnotation(Category.class)));
      if (test.getTestClass() != null) tags.addAll(tagsOf(test.getTestClass().getAnnotation(Category.class)));
      return arguments.admitsMethod(test.getMethodName().replaceFirst("\\[.*", ""))
          && Collections.disjoint(tags, arguments.excludedTags)
          && (arguments.includedTags.isEmpty() || !Collections.disjoint(tags, arguments.includedTags));
    }

    private static List<String> tagsOf(Category category) {
      List<String> tags = new ArrayList<>();
      if (category == null) return tags;
      for (Class<?> type : category.value()) Collections.addAll(tags, type.getName(), type.getSimpleName());
      return tags;
    }

    @Override
    public String describe() {
      return "the framework arguments";
    }
  }

  private static final class Listener extends RunListener {
    private final String suite;
    private final Results results;
    private final Map<Description, Long> starts = new ConcurrentHashMap<>();
    private final Set<Description> reported = ConcurrentHashMap.newKeySet();

    Listener(String suite, Results results) {
      this.suite = suite;
      this.results = results;
    }

    @Override
    public void testStarted(Description test) {
      reported.remove(test);
      starts.put(test, System.nanoTime());
    }

    @Override
    public void testFailure(Failure failure) {
      Description test = failure.getDescription();
      reported.add(test);
      results.threw(nameOf(test), Results.millisSince(starts.get(test)), failure.getException());
    }

    @Override
    public void testAssumptionFailure(Failure failure) {
      reported.add(failure.getDescription());
      results.skipped(nameOf(failure.getDescription()), failure.getMessage());
    }

    @Override
    public void testIgnored(Description test) {
      Ignore ignore = test.getAnnotation(Ignore.class);
      results.skipped(nameOf(test), ignore == null ? null : ignore.value());
    }

    @Override
    public void testFinished(Description test) {
      if (!reported.contains(test)) results.passed(nameOf(test), Results.millisSince(starts.get(test)));
    }

    private String nameOf(Description test) {
      String method = test.getMethodName() == null ? "" : test.getMethodName();
      if (test.getClassName().equals(suite)) return method;
      return method.isEmpty() ? test.getClassName() : test.getClassName() + " > " + method;
    }
  }
}
