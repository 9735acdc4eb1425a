package notes;

import org.springframework.data.annotation.Id;

record Note(@Id Long id, String body) {}
