package treadle.testing;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs tests on the JUnit Platform, which is JUnit 5 and later, and TestNG through its engine. */
final class PlatformTests implements TestExecutionListener {
  private final Events events;
  private TestPlan plan;

  private PlatformTests(Events events) {
    this.events = events;
  }

  static void run(List<Class<?>> classes, TestFilter filter, Events events) {
    PostDiscoveryFilter byName = descriptor -> FilterResult.includedIf(isAccepted(descriptor, filter));
    LauncherDiscoveryRequestBuilder request =
        LauncherDiscoveryRequestBuilder.request()
            .selectors(classes.stream().map(DiscoverySelectors::selectClass).collect(Collectors.toList()))
            .filters(byName);
    if (!filter.includedTags.isEmpty()) {
      request.filters(TagFilter.includeTags(filter.includedTags));
    }
    if (!filter.excludedTags.isEmpty()) {
      request.filters(TagFilter.excludeTags(filter.excludedTags));
    }
    LauncherFactory.create().execute(request.build(), new PlatformTests(events));
  }

  private static boolean isAccepted(TestDescriptor descriptor, TestFilter filter) {
    TestSource source = descriptor.getSource().orElse(null);
    if (source instanceof MethodSource) {
      return filter.accepts(((MethodSource) source).getClassName(), ((MethodSource) source).getMethodName());
    }
    return filter.accepts(source instanceof ClassSource ? ((ClassSource) source).getClassName() : "", "");
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionStarted(TestIdentifier node) {
    if (node.isTest()) {
      events.started(classOf(node), nameOf(node));
    } else {
      events.entered(classOf(node));
    }
  }

  @Override
  public void executionSkipped(TestIdentifier node, String reason) {
    if (node.isTest() || plan.getChildren(node).isEmpty()) {
      events.finished(classOf(node), nameOf(node), Events.Status.SKIPPED, null);
    }
    plan.getChildren(node).forEach(child -> executionSkipped(child, reason));
  }

  @Override
  public void executionFinished(TestIdentifier node, TestExecutionResult result) {
    Throwable cause = result.getThrowable().orElse(null);
    switch (result.getStatus()) {
      case FAILED:
        boolean isMethod = node.isTest() || node.getSource().orElse(null) instanceof MethodSource;
        events.finished(classOf(node), isMethod ? nameOf(node) : "initializationError", Events.Status.FAILED, cause);
        break;
      case ABORTED:
        executionSkipped(node, "");
        break;
      default:
        if (node.isTest()) {
          events.finished(classOf(node), nameOf(node), Events.Status.PASSED, null);
        }
    }
  }

  private String classOf(TestIdentifier node) {
    TestSource source = node.getSource().orElse(null);
    if (source instanceof ClassSource) {
      return ((ClassSource) source).getClassName();
    }
    return plan.getParent(node).map(this::classOf).orElse(node.getDisplayName());
  }

  /** The runs of a parameterised test are called "[1] …", which says nothing without the method. */
  private String nameOf(TestIdentifier node) {
    return plan.getParent(node)
        .filter(parent -> parent.getSource().orElse(null) instanceof MethodSource)
        .map(parent -> nameOf(parent) + " > " + node.getDisplayName())
        .orElse(node.getDisplayName());
  }
}
