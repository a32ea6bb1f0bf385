package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.certificate.BranchAndBound;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;

/** The line that the command {@code certify} prints with {@code --json}. */
public final class CertificateJson {
  private CertificateJson() {}

  /** The line of the best design, or of a failure if there is none, with what is proved. */
  public static String line(String file, Certificate certificate) {
    Inquiry inquiry = certificate.inquiry();
    ObjectNode out =
        parsed(
            certificate
                .best()
                .map(design -> ResultLines.design(file, design, Optional.empty()))
                .orElseGet(() -> failure(file, "", inquiry.task().order())));
    out.put("message", certificate.summary()).put("seconds", certificate.seconds());
    out.set("lowerBound", JsonOutput.number(certificate.lowerBound().orElse(Double.NaN)));
    out.set(
        "gap", JsonOutput.number(certificate.best().isEmpty() ? Double.NaN : certificate.gap()));
    out.put("stopReason", JsonOutput.key(certificate.stopReason()))
        .put("relaxation", inquiry.relaxation().name())
        .put("boxes", certificate.examined());
    ObjectNode box = out.putObject("box");
    inquiry
        .box()
        .ranges()
        .forEach(range -> box.set(range.name(), JsonOutput.vector(range.low(), range.high())));
    return out.toString();
  }

  /** The line of a file that was refused. */
  public static String refusal(String file, String message) {
    return parsed(failure(file, message, OptionalInt.empty())).putNull("lowerBound").toString();
  }

  private static String failure(String file, String message, OptionalInt order) {
    return ResultLines.failure(
        file, message, BranchAndBound.NAME, List.of(Objective.HINF.goal()), order);
  }

  private static ObjectNode parsed(String line) {
    return (ObjectNode) JsonInput.parse(line).node();
  }
}
