package coupledml.model.encoding;

import java.io.Serializable;

/** All that a model knows of the table it was trained on: its X columns and its label. */
public record TableEncoding(Encoding features, LabelEncoding label) implements Serializable {}
